package dev.tidemark.processor.read;

import java.util.Optional;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;

/** Stands for a class between rounds, since its element is good only for one. {@code module} is "" if unnamed. */
public record TypeKey(String module, String name) {
    /** Returns the key of a class. */
    public static TypeKey of(TypeElement type, Elements elements) {
        ModuleElement module = elements.getModuleOf(type);
        return new TypeKey(
                module == null ? "" : module.getQualifiedName().toString(),
                type.getQualifiedName().toString());
    }

    /** Returns this round's element. */
    public Optional<TypeElement> find(Elements elements) {
        ModuleElement owner = module.isEmpty() ? null : elements.getModuleElement(module);
        return Optional.ofNullable(
                owner == null ? elements.getTypeElement(name) : elements.getTypeElement(owner, name));
    }
}

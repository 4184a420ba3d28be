package dev.tidemark.processor.member;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.Name;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.Elements;

/** What generated code can see from the package of the annotated class. */
public final class Visibility {
    private final Elements elements;
    private final Name home;

    /** Looks from the package of {@code annotated}. */
    public Visibility(Elements elements, TypeElement annotated) {
        this.elements = elements;
        this.home = elements.getPackageOf(annotated).getQualifiedName();
    }

    /** Returns whether this is the package that the code is generated in. */
    public boolean isHome(String packageName) {
        return home.contentEquals(packageName);
    }

    /** Returns whether a class and all classes around it are visible. */
    public boolean sees(TypeElement type) {
        return allows(type) && (!(type.getEnclosingElement() instanceof TypeElement outer) || sees(outer));
    }

    /**
     * Returns a class that is named in this type and is not visible.
     *
     * @throws NotReady if a class that is named does not exist yet
     */
    public Optional<TypeElement> hiddenIn(TypeMirror type) {
        List<TypeMirror> parts = new ArrayList<>();
        switch (type.getKind()) {
            case ERROR -> throw new NotReady(type.toString());
            case ARRAY -> parts.add(((ArrayType) type).getComponentType());
            case WILDCARD -> {
                Optional.ofNullable(((WildcardType) type).getExtendsBound()).ifPresent(parts::add);
                Optional.ofNullable(((WildcardType) type).getSuperBound()).ifPresent(parts::add);
            }
            case DECLARED -> {
                DeclaredType declared = (DeclaredType) type;
                if (!sees((TypeElement) declared.asElement())) {
                    return Optional.of((TypeElement) declared.asElement());
                }
                parts.addAll(declared.getTypeArguments());
            }
            default -> {}
        }
        return parts.stream().flatMap(part -> hiddenIn(part).stream()).findFirst();
    }

    /** Returns whether a member can be read from a value of the first class in {@code hierarchy}. */
    boolean reaches(Element member, List<TypeElement> hierarchy) {
        if (!allows(member)) {
            return false;
        }
        // A package-private member is not inherited through a class in another package.
        return member.getModifiers().contains(Modifier.PUBLIC)
                || member.getModifiers().contains(Modifier.PROTECTED)
                || hierarchy.stream()
                        .takeWhile(type -> !type.equals(member.getEnclosingElement()))
                        .allMatch(this::isHome);
    }

    boolean allows(Element element) {
        return element.getModifiers().contains(Modifier.PUBLIC)
                || (!element.getModifiers().contains(Modifier.PRIVATE) && isHome(element));
    }

    /** Says why an element that is not visible is not. */
    public static String whyHidden(Element element) {
        return element.getModifiers().contains(Modifier.PRIVATE) ? "is private" : "is not visible from this package";
    }

    private boolean isHome(Element element) {
        return isHome(elements.getPackageOf(element).getQualifiedName().toString());
    }
}

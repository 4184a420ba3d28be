package dev.tidemark.internal.codec;

import dev.tidemark.internal.type.Declared;
import dev.tidemark.internal.type.FieldAccess;
import dev.tidemark.internal.type.PlainClasses;
import dev.tidemark.internal.type.Unstorable;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows declared types through their arguments, fields and permitted subclasses. It initialises no class. */
public final class ReachableTypes {
    /** The plain classes that were found. */
    public final Set<Class<?>> plain = new HashSet<>();

    /** For each class that was found and cannot be stored, the reason and the fix. */
    public final List<String> problems = new ArrayList<>();

    private final List<Vocabulary.Codec> codecs;
    private final Set<Class<?>> seen = new HashSet<>();

    public ReachableTypes(List<Vocabulary.Codec> codecs) {
        this.codecs = codecs;
    }

    public void add(Declared type) {
        add(type, null);
    }

    private void add(Declared type, @Nullable String holder) {
        Class<?> raw = type.raw();
        // The fields of a class that has gained a codec are still followed, since stored values may be from before.
        boolean hasCodec = Vocabulary.codecFor(codecs, raw, /* inherited= */ true) != null;
        int known = problems.size();
        try {
            if (seen.add(raw)) {
                addClass(raw, holder);
            }
            if (raw != Class.class) {
                type.arguments().forEach(argument -> add(argument, holder));
            }
        } catch (LinkageError | TypeNotPresentException incomplete) {
            problems.add(raw.getName() + " needs a class that is missing: " + incomplete.getMessage() + ".");
        }
        if (hasCodec) {
            problems.subList(known, problems.size()).clear();
        }
    }

    private void addClass(Class<?> type, @Nullable String holder) {
        if (type.isArray()) {
            add(Declared.of(type.getComponentType()), holder);
            return;
        }
        if (type.isEnum() || type == Object.class || BuiltInCodecs.of(type) != null) {
            return;
        }
        if (type.isSealed() && !type.getName().startsWith("java.")) {
            Stream.of(type.getPermittedSubclasses()).forEach(permitted -> add(Declared.of(permitted), holder));
        }
        // Of an interface or an abstract class, only a value tells whether it can be stored.
        if (Modifier.isAbstract(type.getModifiers())) {
            return;
        }
        if (!type.isRecord()) {
            if (PlainClasses.whyNot(type) != null) {
                Unstorable problem = Unstorable.needsCodec(type, type);
                problems.add((holder == null ? problem : problem.heldBy(holder)).getMessage());
                return;
            }
            plain.add(type);
        }
        FieldAccess access = new FieldAccess(type);
        List<Declared> fields = access.typesIn(Declared.of(type));
        for (int i = 0; i < fields.size(); i++) {
            add(fields.get(i), access.nameOf(i));
        }
    }
}

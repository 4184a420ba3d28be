package dev.tidemark.internal.codec;

import dev.tidemark.internal.codec.TypeCodec.Sharing;
import dev.tidemark.internal.type.Declared;
import dev.tidemark.internal.type.PlainClasses;
import dev.tidemark.internal.type.Unreadable;
import dev.tidemark.internal.type.Unstorable;
import java.lang.reflect.Modifier;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An entry in a snapshot's table of types. Its class is looked for only when a value of it is built, so a class may be
 * gone if all its values are in fields or steps that are skipped.
 */
final class StoredType {
    private final int tag;
    private final int kind;
    private final String name;

    /** The signature of a class's fields, or the names of an enum's constants. */
    private final List<String> details;

    private @Nullable TypeCodec codec;

    StoredType(int tag, ByteReader in) {
        this.tag = tag;
        kind = in.below(UserTypeCodec.CODEC + 1);
        name = in.text();
        details = kind == UserTypeCodec.FIELDS || kind == UserTypeCodec.ENUM ? in.texts() : List.of();
    }

    /** Returns the codec of the class as it is now, and does not initialise that class. */
    TypeCodec codec(Declared declared, ValueReader in) {
        if (codec == null) {
            codec = kind == UserTypeCodec.CODEC ? custom(declared, in.vocabulary) : ofClass(declared, in);
        }
        return codec;
    }

    private TypeCodec custom(Declared declared, Vocabulary vocabulary) {
        for (Vocabulary.Codec each : vocabulary.codecs()) {
            if (each.type().getName().equals(vocabulary.nameNow(name))) {
                return new CustomCodec(each, tag);
            }
        }
        Class<?> type = find(declared, vocabulary);
        if (!type.isAssignableFrom(declared.raw())) {
            requireFit(type, declared);
        }
        throw new Unreadable(
                "it holds values that a codec for " + name + " wrote, and the builder has no codec for that class",
                "To read them, " + Unstorable.addCodec(type),
                null);
    }

    private TypeCodec ofClass(Declared declared, ValueReader in) {
        Class<?> type = find(declared, in.vocabulary);
        if (kind == UserTypeCodec.FIELDS
                && (type.isRecord() || in.vocabulary.plain().contains(type))) {
            return FieldsCodec.forReading(type, tag, details, in);
        }
        if (kind == UserTypeCodec.ENUM && type.isEnum()) {
            return new EnumCodec(type, tag, details);
        }
        if (kind == UserTypeCodec.ARRAY && Object[].class.isAssignableFrom(type)) {
            return new ArrayCodec(type, tag);
        }
        if (kind == UserTypeCodec.FIELDS && PlainClasses.whyNot(type) == null) {
            requireFit(type, declared);
            throw new Unreadable(
                    "it holds a " + name + ", and the job's declared types do not lead to that class",
                    Unstorable.stores(type),
                    null);
        }
        String was = kind == UserTypeCodec.FIELDS
                ? "a record or a plain class"
                : kind == UserTypeCodec.ENUM ? "an enum" : "an array of objects";
        throw Unreadable.mismatch("it holds " + name + " as " + was + ", which that class is not");
    }

    private Class<?> find(Declared declared, Vocabulary vocabulary) {
        Class<?> type = vocabulary.find(vocabulary.nameNow(name));
        if (type == null) {
            throw Unreadable.mismatch("it holds a " + name + ", and there is no such class now", renameTo(declared));
        }
        return type;
    }

    void requireFit(Class<?> type, Declared declared) {
        if (!declared.admits(type)) {
            boolean builtIn = declared.raw().getName().startsWith("java.");
            throw Unreadable.mismatch(ValueReader.misfit(type, declared), builtIn ? "" : renameTo(declared));
        }
    }

    private String renameTo(Declared declared) {
        Class<?> element = declared.raw();
        while (element.isArray()) {
            element = element.getComponentType();
        }
        boolean known = element != Object.class && !Modifier.isAbstract(element.getModifiers());
        return "If that class was renamed or moved, call renamed(\"" + Vocabulary.elementOf(name) + "\", "
                + (known ? element.getSimpleName() : "NewName") + ".class) on the pipeline's builder.";
    }

    Sharing sharing() {
        return kind == UserTypeCodec.ENUM
                ? Sharing.NEVER
                : kind == UserTypeCodec.CODEC ? Sharing.ALWAYS : Sharing.OUTSIDE_KEYS;
    }

    /** Passes over a value whose tag has been read. */
    void skip(ValueReader in) {
        if (kind == UserTypeCodec.ENUM) {
            in.below(details.size());
        } else if (kind == UserTypeCodec.CODEC) {
            in.bytes();
        } else {
            for (int left = kind == UserTypeCodec.ARRAY ? in.count() : details.size(); left > 0; left--) {
                in.skipValue();
            }
        }
    }
}

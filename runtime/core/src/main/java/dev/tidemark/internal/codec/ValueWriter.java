package dev.tidemark.internal.codec;

import dev.tidemark.internal.codec.TypeCodec.Sharing;
import dev.tidemark.internal.type.Declared;
import dev.tidemark.internal.type.Unstorable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Writes values, each after a tag that gives its type. It makes the same checks as {@link ValueReader}, so that a fault
 * shows while the pipeline still runs and not at the restart. It throws {@link Unstorable}.
 */
public final class ValueWriter extends ByteWriter {
    static final int DEEPEST = 200;

    private final Vocabulary vocabulary;
    private final Map<Class<?>, TypeCodec> codecs = new HashMap<>();
    private final List<UserTypeCodec> table = new ArrayList<>();
    private final WrittenObjects written = new WrittenObjects();
    private boolean acrossValues;
    private boolean unchanging;
    private int depth;
    private int keyDepth;

    /** Whether the value being written is, or is inside, the key of a step. */
    boolean inStepKey;

    public ValueWriter(Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
    }

    /**
     * An object that one value holds twice always comes back as one. While this is on, so does one that several values
     * hold, such as an event in overlapping windows. That costs a hash table of all objects.
     */
    public void shareAcrossValues(boolean on) {
        acrossValues = on;
    }

    /** Promises that no value will be changed, so that a copy is as good as a view of another collection. */
    public void assumeUnchanging() {
        unchanging = true;
    }

    /** Returns whether a view of another collection may be stored as a copy, which is so for values that never change. */
    boolean copiesViews() {
        return unchanging || keyDepth > 0;
    }

    /** Writes the key of a step, which after a restore must equal the keys of new events. */
    public void stepKey(@Nullable Object key, Declared declared) {
        inStepKey = true;
        key(key, declared);
        inStepKey = false;
    }

    /** Writes a value that will be hashed or compared when it is read. */
    public void key(@Nullable Object key, Declared declared) {
        keyDepth++;
        value(key, declared);
        keyDepth--;
    }

    public void value(@Nullable Object value, Declared declared) {
        if (value == null) {
            unsigned(TypeCodec.NULL);
            return;
        }
        TypeCodec codec = codecOf(value.getClass(), declared);
        requireFit(codec.fits(declared), value.getClass(), declared);
        if (codec.sharing == Sharing.NEVER) {
            unsigned(codec.tag);
            codec.write(value, declared, this);
        } else {
            writeOnce(value, codec, declared);
        }
    }

    private void writeOnce(Object value, TypeCodec codec, Declared declared) {
        if (depth == 0 && !acrossValues) {
            written.clear();
        }
        boolean shared = codec.sharing == Sharing.ALWAYS || keyDepth == 0;
        int distance = shared ? written.distanceTo(value) : WrittenObjects.ABSENT;
        if (distance != WrittenObjects.ABSENT) {
            unsigned(TypeCodec.SAME);
            unsigned(distance);
            return;
        }
        if (++depth > DEEPEST) {
            throw new Unstorable(
                    "a " + value.getClass().getName() + " holds itself, or lies more than " + DEEPEST + " levels deep",
                    "Keep it in a flat collection, or give the class that holds it a codec.",
                    null);
        }
        unsigned(codec.tag);
        codec.write(value, declared, this);
        depth--;
        if (shared) {
            written.add(value);
        }
    }

    /** Writes the table of the user's types that were met, which a reader needs before the values. */
    public void describeTypes(ByteWriter out) {
        out.count(table.size());
        table.forEach(codec -> codec.describe(out));
    }

    void enumType(Class<?> type, Declared declared) {
        if (!type.isEnum()) {
            throw new Unstorable(
                    "an empty EnumSet or EnumMap does not tell its enum",
                    "Keep it in a record component whose type names the enum.",
                    null);
        }
        requireFit(declared.admits(type), type, declared);
        unsigned(enumCodec(type).tag);
    }

    void requireFit(boolean fits, Class<?> type, Declared declared) {
        if (!fits) {
            throw new Unstorable(
                    "a " + type.getTypeName() + " would not come back as the "
                            + declared.raw().getTypeName() + " that is declared",
                    "Declare a type that it has, such as its interface.",
                    null);
        }
    }

    void requireUnchanged(Object container, boolean unchanged) {
        if (!unchanged) {
            throw new Unstorable(
                    "a " + container.getClass().getName() + " changed while it was written",
                    "Let no other thread change the pipeline's state.",
                    null);
        }
    }

    private TypeCodec codecOf(Class<?> type, Declared declared) {
        TypeCodec codec = codecs.get(type);
        if (codec == null) {
            codec = choose(type, declared);
            codecs.put(type, codec);
        }
        return codec;
    }

    private TypeCodec choose(Class<?> type, Declared declared) {
        TypeCodec builtIn = BuiltInCodecs.of(type);
        Vocabulary.Codec custom = Vocabulary.codecFor(vocabulary.codecs(), type, /* inherited= */ builtIn == null);
        if (custom != null) {
            return inTable(CustomCodec.class, custom.type(), tag -> new CustomCodec(custom, tag));
        }
        if (builtIn != null) {
            return builtIn;
        }
        // A constant with a body has a class of its own.
        Class<?> parent = type.getSuperclass();
        if (parent != null && parent.isEnum()) {
            return codecOf(parent, declared);
        }
        if (type.isRecord() || vocabulary.plain().contains(type)) {
            return inTable(FieldsCodec.class, type, tag -> FieldsCodec.forWriting(type, tag));
        }
        if (type.isArray()) {
            return inTable(ArrayCodec.class, type, tag -> new ArrayCodec(type, tag));
        }
        if (type.isEnum()) {
            return enumCodec(type);
        }
        throw Unstorable.needsCodec(type, declared.raw());
    }

    /** The user may have given a codec for an enum, but an EnumSet or EnumMap still needs the enum in the table. */
    private TypeCodec enumCodec(Class<?> type) {
        return inTable(EnumCodec.class, type, tag -> new EnumCodec(type, tag));
    }

    /** Finds the table's codec of this kind for a class, or adds one with the next tag. */
    private TypeCodec inTable(Class<?> kind, Class<?> type, IntFunction<UserTypeCodec> withTag) {
        for (UserTypeCodec known : table) {
            if (kind.isInstance(known) && known.type == type) {
                return known;
            }
        }
        table.add(withTag.apply(TypeCodec.FIRST_USER_TAG + table.size()));
        return table.get(table.size() - 1);
    }
}

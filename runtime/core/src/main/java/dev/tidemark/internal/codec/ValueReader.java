package dev.tidemark.internal.codec;

import dev.tidemark.internal.codec.TypeCodec.Sharing;
import dev.tidemark.internal.type.Declared;
import dev.tidemark.internal.type.Unreadable;
import dev.tidemark.internal.type.Widening;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a {@link ValueWriter} wrote. A class is initialised only when a value of it is due in a place whose declared
 * type admits it, and only if it is a record, an enum or one of the {@linkplain Vocabulary#plain plain classes}. It throws
 * {@link Unreadable}, or whatever a JDK class throws at a value that it refuses.
 *
 * <p>A value that the job has no place for is skipped, which builds none of the user's classes. If a later value refers
 * to an object that was skipped, the reader goes back and builds it then.
 */
public final class ValueReader extends ByteReader {
    /**
     * A restored hash table gets its stored capacity. So that a forged one cannot exhaust the heap, all tables together
     * get only this many slots more than they need, and 16 more for each byte of the input.
     */
    private static final long FREE_SLOTS = 1 << 20;

    private static final int PAGE = 256;

    /** A place to come back to. */
    public record Mark(Position position, int seenCount, int keyDepth) {}

    /** Stands for a shared object that has not been built. */
    private record Skipped(int tag, Mark afterTag) {}

    /** Sentences about what the restore has lost, for the log. */
    public final List<String> warnings = new ArrayList<>();

    /** For a summary whose figures have changed, the name that each had, or an empty one for a new figure. */
    public final Map<Class<?>, List<String>> storedNames = new HashMap<>();

    Vocabulary vocabulary = new Vocabulary(List.of(), List.of());

    /** Whether the value being read is, or is inside, the key of a step. */
    boolean inStepKey;

    /** Whether values are only passed over. They then read as null. */
    boolean skipping;

    private final List<StoredType> table = new ArrayList<>();

    /**
     * The objects that a later value may refer to, in pages. One growing array would soon be in the old generation, where
     * each store into it costs the garbage collector work.
     */
    private final List<Object[]> seen = new ArrayList<>();

    private final BitSet allowedInKeys = new BitSet();
    private long spareSlots;
    private int seenCount;
    private int depth;
    private int keyDepth;

    /** Reads these chunks, which it does not change. */
    public ValueReader(List<byte[]> chunks) {
        super(chunks);
        spareSlots = FREE_SLOTS + 16 * remaining();
    }

    /** Reads {@link ValueWriter#describeTypes}. */
    public void readTypes(Vocabulary known) {
        vocabulary = known;
        for (int left = count(); left > 0; left--) {
            table.add(new StoredType(TypeCodec.FIRST_USER_TAG + table.size(), this));
        }
    }

    /** Reads the key of a step, whose classes must have the fields that they had. */
    public @Nullable Object stepKey(Declared declared) {
        inStepKey = true;
        Object key = key(declared);
        inStepKey = false;
        return key;
    }

    public @Nullable Object key(Declared declared) {
        keyDepth++;
        Object key = value(declared);
        keyDepth--;
        return key;
    }

    /** Returns a value that was read, and refuses it if it is null. */
    public static Object present(@Nullable Object value) {
        if (value == null) {
            throw Unreadable.damaged("a value is missing");
        }
        return value;
    }

    /** Reads a value. A number is widened if the declared type asks for that. */
    public @Nullable Object value(Declared declared) {
        int tag = below(TypeCodec.FIRST_USER_TAG + table.size());
        if (tag == TypeCodec.NULL) {
            return null;
        }
        if (tag == TypeCodec.SAME) {
            return same(declared);
        }
        if (skipping) {
            skip(tag);
            return null;
        }
        return build(tag, declared);
    }

    public void skipValue() {
        boolean before = skipping;
        skipping = true;
        value(Declared.ANY);
        skipping = before;
    }

    public void skipKey() {
        keyDepth++;
        skipValue();
        keyDepth--;
    }

    public Mark mark() {
        return new Mark(position(), seenCount, keyDepth);
    }

    /** Goes back to a mark between two values, also after a refusal. */
    public void rewind(Mark mark) {
        moveTo(mark);
        renewBudget();
        depth = 0;
        inStepKey = false;
    }

    private void moveTo(Mark mark) {
        moveTo(mark.position);
        seenCount = mark.seenCount;
        keyDepth = mark.keyDepth;
    }

    private Object build(int tag, Declared declared) {
        TypeCodec codec = codecOf(tag, declared);
        if (!codec.fits(declared)) {
            if (tag >= TypeCodec.FIRST_USER_TAG) {
                stored(tag).requireFit(codec.type, declared);
            }
            requireFit(Widening.isLossless(codec.type, declared.raw()), codec.type, declared);
            return Widening.widen(codec.read(declared, this), declared.raw());
        }
        if (codec.sharing == Sharing.NEVER) {
            return codec.read(declared, this);
        }
        enter();
        Object value = codec.read(declared, this);
        leave(value, codec.sharing);
        return value;
    }

    private void skip(int tag) {
        Sharing sharing = tag < TypeCodec.FIRST_USER_TAG
                ? builtIn(tag).sharing
                : stored(tag).sharing();
        Skipped skipped = sharing == Sharing.NEVER ? null : new Skipped(tag, mark());
        if (skipped != null) {
            enter();
        }
        if (tag < TypeCodec.FIRST_USER_TAG) {
            builtIn(tag).read(Declared.ANY, this);
        } else {
            stored(tag).skip(this);
        }
        if (skipped != null) {
            leave(skipped, sharing);
        }
    }

    private void enter() {
        require(++depth <= ValueWriter.DEEPEST, "its values are nested too deeply");
    }

    private void leave(Object value, Sharing sharing) {
        depth--;
        if (sharing == Sharing.ALWAYS) {
            allowedInKeys.set(seenCount);
        }
        if (sharing == Sharing.ALWAYS || keyDepth == 0) {
            if (seenCount / PAGE == seen.size()) {
                seen.add(new Object[PAGE]);
            }
            seen.get(seenCount / PAGE)[seenCount++ % PAGE] = value;
        }
    }

    private @Nullable Object same(Declared declared) {
        int index = seenCount - 1 - below(seenCount);
        require(keyDepth == 0 || allowedInKeys.get(index), "a key refers to another value");
        if (skipping) {
            return null;
        }
        Object value = seen.get(index / PAGE)[index % PAGE];
        if (value instanceof Skipped skipped) {
            Mark here = mark();
            moveTo(skipped.afterTag);
            value = build(skipped.tag, declared);
            moveTo(here);
        }
        requireFit(declared.admits(value.getClass()), value.getClass(), declared);
        return value;
    }

    /** Refuses keys or elements that were distinct when they were written, and are not now. */
    public void requireDistinct(boolean distinct) {
        if (!distinct && !skipping) {
            throw Unreadable.mismatch("two of its keys are now equal, so it is damaged or their equals has changed");
        }
    }

    Class<?> enumType(Declared declared) {
        int tag = below(TypeCodec.FIRST_USER_TAG + table.size());
        if (skipping) {
            return EnumCodec.AnyEnum.class;
        }
        Class<?> type = codecOf(tag, declared).type;
        require(type.isEnum(), "an EnumSet or EnumMap is of no enum");
        requireFit(declared.admits(type), type, declared);
        return type;
    }

    /** Returns whether a hash table may have this many slots more than it needs, and takes them if so. */
    boolean takeSpareSlots(long slots) {
        boolean enough = slots <= spareSlots;
        spareSlots -= enough ? Math.max(0, slots) : 0;
        return enough;
    }

    void requireFit(boolean fits, Class<?> type, Declared declared) {
        if (!fits) {
            throw Unreadable.mismatch(misfit(type, declared));
        }
    }

    static String misfit(Class<?> type, Declared declared) {
        return "it holds a " + type.getTypeName() + " where the job now has a "
                + declared.raw().getTypeName();
    }

    private TypeCodec codecOf(int tag, Declared declared) {
        return tag < TypeCodec.FIRST_USER_TAG ? builtIn(tag) : stored(tag).codec(declared, this);
    }

    private StoredType stored(int tag) {
        return table.get(tag - TypeCodec.FIRST_USER_TAG);
    }

    private static TypeCodec builtIn(int tag) {
        TypeCodec codec = BuiltInCodecs.withTag(tag);
        if (codec == null) {
            throw Unreadable.damaged("it has the unknown tag " + tag);
        }
        return codec;
    }
}

package dev.tidemark.internal.codec;

import dev.tidemark.internal.codec.TypeCodec.Sharing;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a {@link ValueWriter} wrote. A class is initialised only when a value of it is due in a place whose
 * declared type admits it, and only if it is a record or an enum. It throws {@link Unreadable}, or whatever a JDK class
 * throws at a value that it refuses.
 */
public final class ValueReader extends ByteReader {
    /**
     * A restored hash table gets its stored capacity. So that a forged one cannot exhaust the heap, all tables together
     * get only this many slots more than they need, and 16 more for each byte of the input.
     */
    private static final long FREE_SLOTS = 1 << 20;

    private static final int PAGE = 256;

    private final List<UserTypeCodec> table = new ArrayList<>();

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

    /** Reads {@link ValueWriter#describeTypes}, and refuses a type that has changed. */
    public void readTypes(Vocabulary vocabulary) {
        for (int left = count(); left > 0; left--) {
            table.add(UserTypeCodec.read(this, TypeCodec.FIRST_USER_TAG + table.size(), vocabulary));
        }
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

    public @Nullable Object value(Declared declared) {
        int tag = below(TypeCodec.FIRST_USER_TAG + table.size());
        if (tag == TypeCodec.NULL) {
            return null;
        }
        if (tag == TypeCodec.SAME) {
            return same(declared);
        }
        TypeCodec codec = codecOf(tag);
        requireFit(codec.fits(declared), codec.type, declared);
        if (codec.sharing == Sharing.NEVER) {
            return codec.read(declared, this);
        }
        require(++depth <= ValueWriter.DEEPEST, "its values are nested too deeply");
        Object value = codec.read(declared, this);
        depth--;
        if (codec.sharing == Sharing.ALWAYS) {
            allowedInKeys.set(seenCount);
        }
        if (codec.sharing == Sharing.ALWAYS || keyDepth == 0) {
            if (seenCount % PAGE == 0) {
                seen.add(new Object[PAGE]);
            }
            seen.get(seenCount / PAGE)[seenCount++ % PAGE] = value;
        }
        return value;
    }

    private Object same(Declared declared) {
        int index = seenCount - 1 - below(seenCount);
        require(keyDepth == 0 || allowedInKeys.get(index), "a key refers to another value");
        Object value = seen.get(index / PAGE)[index % PAGE];
        requireFit(declared.admits(value.getClass()), value.getClass(), declared);
        return value;
    }

    /** Refuses keys or elements that were distinct when they were written, and are not now. */
    public void requireDistinct(boolean distinct) {
        if (!distinct) {
            throw new Unreadable("two of its keys are now equal, so it is damaged or their equals has changed");
        }
    }

    Class<?> enumType(Declared declared) {
        Class<?> type = codecOf(below(TypeCodec.FIRST_USER_TAG + table.size())).type;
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
            throw new Unreadable("it holds a " + type.getTypeName() + " where the job now has a "
                    + declared.raw().getTypeName());
        }
    }

    private TypeCodec codecOf(int tag) {
        TypeCodec codec =
                tag < TypeCodec.FIRST_USER_TAG ? BuiltInCodecs.withTag(tag) : table.get(tag - TypeCodec.FIRST_USER_TAG);
        if (codec == null) {
            throw Unreadable.damaged("it has the unknown tag " + tag);
        }
        return codec;
    }
}

package dev.tidemark.internal.codec;

import dev.tidemark.internal.type.Declared;
import java.util.Collection;
import java.util.Comparator;
import java.util.Spliterator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A collection or a map: its size, its setting, and its content in the order of its iterator. The setting is what it
 * needs beside its content to behave as before, such as its order.
 */
abstract class ContainerCodec<C> extends TypeCodec {
    private static final Declared COMPARATOR = Declared.of(Comparator.class);
    private static final int LARGEST_TABLE_BITS = 30;

    /** Reads the setting, and makes the empty container. */
    interface Create<C> {
        C from(ValueReader in, int size, Declared element);
    }

    final Write<C> setting;
    final Create<C> create;

    /** Makes the stored class of the container that was read, such as an unmodifiable view of it. */
    final UnaryOperator<C> wrap;

    ContainerCodec(int tag, Class<?> type, Write<C> setting, Create<C> create, UnaryOperator<C> wrap) {
        super(tag, type, Sharing.OUTSIDE_KEYS);
        this.setting = setting;
        this.create = create;
        this.wrap = wrap;
    }

    static void noSetting(ValueWriter out, Object container, Declared element) {}

    static void writeOrder(ValueWriter out, @Nullable Comparator<?> order) {
        out.value(order, COMPARATOR);
    }

    @SuppressWarnings("unchecked") // It ordered these elements before.
    static @Nullable Comparator<Object> readOrder(ValueReader in) {
        return (Comparator<Object>) in.value(COMPARATOR);
    }

    /** An unmodifiable view hides that it is of a sorted set, which finds elements by its comparator. */
    static void writeHiddenOrder(ValueWriter out, Collection<?> view) {
        Spliterator<?> elements = view.spliterator();
        boolean sorted = elements.hasCharacteristics(Spliterator.SORTED);
        out.flag(sorted);
        if (sorted) {
            writeOrder(out, elements.getComparator());
        }
    }

    /**
     * The order of a hash table depends on its capacity, which stays when it empties. Its spliterator halves the table
     * at each split, and so tells the capacity.
     */
    static void writeCapacity(ValueWriter out, Collection<?> keys) {
        Spliterator<?> rest = keys.spliterator();
        int bits = 0;
        while (bits < LARGEST_TABLE_BITS && rest.trySplit() != null) {
            bits++;
        }
        out.unsigned(bits);
    }

    static int readCapacity(ValueReader in, int size) {
        int bits = in.below(LARGEST_TABLE_BITS + 1);
        long needed = Math.max(16, 4L * size);
        return bits > 0 && in.takeSpareSlots((1L << bits) - needed) ? 1 << bits : 16;
    }
}

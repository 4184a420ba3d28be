package dev.tidemark.internal.codec;

import java.util.Collection;
import java.util.Comparator;
import java.util.Spliterator;
import org.jspecify.annotations.Nullable;

/**
 * What a collection or a map needs beside its content to behave as before, such as its order.
 *
 * @param write stores it, after the size
 * @param create reads it, and makes the empty container
 * @param <C> the container
 */
record ContainerSetting<C>(Write<C> write, Create<C> create) {
    private static final Declared COMPARATOR = Declared.of(Comparator.class);
    private static final int LARGEST_TABLE_BITS = 30;

    interface Write<C> {
        void to(ValueWriter out, C container, Declared element);
    }

    interface Create<C> {
        C from(ValueReader in, int size, Declared element);
    }

    static <C> ContainerSetting<C> none(Create<C> create) {
        return new ContainerSetting<>((out, container, element) -> {}, create);
    }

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

package dev.tidemark.internal.distinct;

import dev.tidemark.spi.Row;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The values that a {@code @Distinct} has seen. A cell holds a single value as it is, and gets a bag at the second. */
public final class DistinctValues extends Row.Bag {
    private static final Double ZERO = 0.0;
    private static final Float FLOAT_ZERO = 0.0f;

    private final Set<Object> keys;

    private DistinctValues(Set<Object> keys) {
        this.keys = keys;
    }

    public static DistinctValues of(List<Object> values) {
        DistinctValues bag = new DistinctValues(new HashSet<>());
        values.forEach(value -> bag.keys.add(keyOf(value)));
        return bag;
    }

    /** Returns a cell's values, in the form in which they are compared. The caller must not change the set. */
    public static Set<Object> keysOf(@Nullable Object cell) {
        return cell instanceof DistinctValues bag ? bag.keys : cell == null ? Set.of() : Set.of(keyOf(cell));
    }

    /** Returns a cell for values in the form of {@link #keysOf}. It takes the set over, and may add to it. */
    public static @Nullable Object cellOf(Set<Object> keys) {
        // Any other kind of set may be slow to give its one value.
        if (keys instanceof HashSet && keys.size() == 1) {
            return valueOf(keys.iterator().next());
        }
        return keys.isEmpty() ? null : new DistinctValues(keys);
    }

    public static Object union(@Nullable Object into, Object from) {
        if (into instanceof DistinctValues bag) {
            if (from instanceof DistinctValues more) {
                bag.keys.addAll(more.keys);
            } else {
                bag.keys.add(keyOf(from));
            }
            return bag;
        }
        if (from instanceof DistinctValues more) {
            return into == null ? more.copy() : union(more.copy(), into);
        }
        return into == null || keyOf(into).equals(keyOf(from)) ? from : of(List.of(into, from));
    }

    /** Returns something whose {@code equals} says whether two values count as one. */
    private static Object keyOf(Object value) {
        if (value instanceof String) {
            return value;
        }
        if (value instanceof BigDecimal decimal) {
            return decimal.stripTrailingZeros();
        }
        if (value instanceof Double number) {
            return number == 0 ? ZERO : number;
        }
        if (value instanceof Float number) {
            return number == 0 ? FLOAT_ZERO : number;
        }
        return value.getClass().isArray() ? new Contents(value) : value;
    }

    private static Object valueOf(Object key) {
        return key instanceof Contents contents ? contents.array() : key;
    }

    public int size() {
        return keys.size();
    }

    @Override
    public Row.Bag copy() {
        return new DistinctValues(new HashSet<>(keys));
    }

    @Override
    public List<Object> values() {
        return keys.stream().map(DistinctValues::valueOf).toList();
    }

    @Override
    public long[] numbers() {
        return new long[0];
    }

    /** An array, compared by content. Bytes are ordered too, so that many with one hash do not make the set slow. */
    private record Contents(Object array) implements Comparable<Contents> {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Contents that && Objects.deepEquals(array, that.array);
        }

        @Override
        public int hashCode() {
            return Arrays.deepHashCode(new Object[] {array});
        }

        @Override
        public int compareTo(Contents other) {
            return Arrays.compare(bytes(), other.bytes());
        }

        private byte @Nullable [] bytes() {
            return array instanceof byte[] bytes ? bytes : null;
        }
    }
}

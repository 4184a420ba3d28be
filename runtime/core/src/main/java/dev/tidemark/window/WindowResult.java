package dev.tidemark.window;

import java.io.Serializable;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The value of one window for one key. Immutable; times are epoch milliseconds. Two results are equal if their keys,
 * bounds and values are: the watermark and the firing tell when a result came, which may differ between runs, and are
 * left out.
 *
 * <p>Jackson writes a result with no set-up, as its {@code key}, {@code start}, {@code end}, {@code firing} and {@code
 * value}.
 *
 * @param <K> the key, or {@code Void} without {@code keyBy}
 * @param <V> the value
 */
@SuppressWarnings("exports")
public final class WindowResult<K extends @Nullable Object, V extends @Nullable Object> implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Stands in for a value that is kept in {@code bits}, so that firing allocates one object and no box. */
    private enum Unboxed {
        LONG,
        DOUBLE
    }

    @SuppressWarnings("serial") // As with collections, a result is serializable if its contents are.
    private final K key;

    @SuppressWarnings("serial")
    private final @Nullable Object value;

    private final long bits;
    private final long start;
    private final long end;
    private final long watermark;

    /** Null in a result that was serialized before there were firings. */
    private final @Nullable Firing firing;

    private WindowResult(
            K key, long start, long end, @Nullable Object value, long bits, long watermark, Firing firing) {
        this.firing = Objects.requireNonNull(firing, "The firing is null");
        this.key = key;
        this.start = start;
        this.end = end;
        this.value = value;
        this.bits = bits;
        this.watermark = watermark;
    }

    /** Makes a result that is on time, for instance as the expected value in a test. */
    public static <K extends @Nullable Object, V extends @Nullable Object> WindowResult<K, V> of(
            K key, long start, long end, V value, long watermark) {
        return of(key, start, end, value, watermark, Firing.ON_TIME);
    }

    /** Makes a result of any firing. */
    public static <K extends @Nullable Object, V extends @Nullable Object> WindowResult<K, V> of(
            K key, long start, long end, V value, long watermark, Firing firing) {
        return new WindowResult<>(key, start, end, value, 0, watermark, firing);
    }

    /** As {@code of}, but boxes the value only when it is asked for. */
    public static <K extends @Nullable Object> WindowResult<K, Long> ofLong(
            K key, long start, long end, long value, long watermark) {
        return ofLong(key, start, end, value, watermark, Firing.ON_TIME);
    }

    /** As {@code of}, but boxes the value only when it is asked for. */
    public static <K extends @Nullable Object> WindowResult<K, Long> ofLong(
            K key, long start, long end, long value, long watermark, Firing firing) {
        return new WindowResult<>(key, start, end, Unboxed.LONG, value, watermark, firing);
    }

    /** As {@code of}, but boxes the value only when it is asked for. */
    public static <K extends @Nullable Object> WindowResult<K, Double> ofDouble(
            K key, long start, long end, double value, long watermark) {
        return ofDouble(key, start, end, value, watermark, Firing.ON_TIME);
    }

    /** As {@code of}, but boxes the value only when it is asked for. */
    public static <K extends @Nullable Object> WindowResult<K, Double> ofDouble(
            K key, long start, long end, double value, long watermark, Firing firing) {
        return new WindowResult<>(
                key, start, end, Unboxed.DOUBLE, Double.doubleToRawLongBits(value), watermark, firing);
    }

    /** Returns the key, which is null without {@code keyBy}. */
    public K key() {
        return key;
    }

    /** Returns the window's first millisecond. */
    public long start() {
        return start;
    }

    /** Returns the first millisecond after the window. */
    public long end() {
        return end;
    }

    /** Returns the aggregate's result, which is null only if the aggregate gave null. */
    @SuppressWarnings({"unchecked", "NullAway"}) // Each factory pairs its marker, or its value, with its V.
    public V value() {
        if (value == Unboxed.LONG) {
            return (V) Long.valueOf(bits);
        }
        return (V) (value == Unboxed.DOUBLE ? Double.valueOf(Double.longBitsToDouble(bits)) : value);
    }

    /** Returns the watermark when the window fired, which is {@code Long.MAX_VALUE} at the end of input. */
    public long watermark() {
        return watermark;
    }

    /** Returns whether this result came before the watermark reached the window's end, just then, or afterwards. */
    public Firing firing() {
        return firing == null ? Firing.ON_TIME : firing;
    }

    /** Returns {@link #key()}, under the name that JSON libraries look for. */
    public K getKey() {
        return key;
    }

    /** Returns {@link #start()}, under the name that JSON libraries look for. */
    public long getStart() {
        return start;
    }

    /** Returns {@link #end()}, under the name that JSON libraries look for. */
    public long getEnd() {
        return end;
    }

    /** Returns {@link #firing()}, under the name that JSON libraries look for. */
    public Firing getFiring() {
        return firing();
    }

    /** Returns {@link #value()}, under the name that JSON libraries look for. */
    public V getValue() {
        return value();
    }

    /**
     * Returns whether this result takes the place of one that came before it: the keys are equal, and the earlier
     * window lies inside this one. That covers a window that fires again, and sessions that have merged.
     */
    public boolean replaces(WindowResult<?, ?> earlier) {
        return start <= earlier.start && earlier.end <= end && Objects.equals(key, earlier.key);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof WindowResult<?, ?> that
                && start == that.start
                && end == that.end
                && Objects.equals(key, that.key)
                && Objects.equals(value(), that.value());
    }

    @Override
    public int hashCode() {
        return Objects.hash(key, start, end, value());
    }

    @Override
    public String toString() {
        String window = "[" + Instant.ofEpochMilli(start) + ", " + Instant.ofEpochMilli(end) + ") = " + value();
        return key == null ? window : key + " " + window;
    }
}

package dev.tidemark.window;

import dev.tidemark.spi.ListAggregate;
import dev.tidemark.spi.NumericAggregate;
import dev.tidemark.spi.NumericAggregate.Kind;
import dev.tidemark.spi.ReduceAggregate;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/**
 * The built-in aggregates. In a pipeline the numeric ones allocate nothing, and cost one update for each event however
 * much the windows overlap, as {@link #top} does. {@link #reduce} and {@link #toList} cost one for each window that the
 * event is in. For several figures at once, declare a {@code @Summary}.
 */
public final class Aggregates {
    private Aggregates() {}

    /** Counts events. */
    public static <T> Aggregate<T, ?, Long> count() {
        return new NumericAggregate<T, Long>(Kind.SUM_LONG, new One(), "Aggregates.count");
    }

    /** Unlike a lambda it makes all counts equal, which is how a snapshot tells a count from a sum. */
    private record One() implements ToLong<Object> {
        @Override
        public long applyAsLong(Object event) {
            return 1;
        }
    }

    /** Adds values. Like Java's {@code +}, it wraps on overflow. */
    public static <T> Aggregate<T, ?, Long> sumLong(ToLong<? super T> value) {
        return integral(Kind.SUM_LONG, value, "sumLong");
    }

    /** Finds the lowest value. */
    public static <T> Aggregate<T, ?, Long> minLong(ToLong<? super T> value) {
        return integral(Kind.MIN_LONG, value, "minLong");
    }

    /** Finds the highest value. */
    public static <T> Aggregate<T, ?, Long> maxLong(ToLong<? super T> value) {
        return integral(Kind.MAX_LONG, value, "maxLong");
    }

    /** Adds values. Sliding windows and sessions add partial sums, which may round otherwise than adding one by one. */
    public static <T> Aggregate<T, ?, Double> sumDouble(ToDouble<? super T> value) {
        return floating(Kind.SUM_DOUBLE, value, "sumDouble");
    }

    /** Finds the lowest value, or NaN if there is one. */
    public static <T> Aggregate<T, ?, Double> minDouble(ToDouble<? super T> value) {
        return floating(Kind.MIN_DOUBLE, value, "minDouble");
    }

    /** Finds the highest value, or NaN if there is one. */
    public static <T> Aggregate<T, ?, Double> maxDouble(ToDouble<? super T> value) {
        return floating(Kind.MAX_DOUBLE, value, "maxDouble");
    }

    /** Finds the arithmetic mean: {@link #sumDouble} divided by the count. */
    public static <T> Aggregate<T, ?, Double> mean(ToDouble<? super T> value) {
        return floating(Kind.MEAN, value, "mean");
    }

    /**
     * Keeps the {@code n} events with the highest score, as an unmodifiable list with the highest first. Among equal
     * scores the earlier event time wins, and then the earlier arrival. NaN ranks below every number. A {@code double}
     * cannot tell all {@code long}s above 2<sup>53</sup> apart, so use {@link #topLong} for those.
     *
     * @throws IllegalArgumentException if {@code n} is below 1
     */
    public static <T> Aggregate<T, ?, List<T>> top(int n, ToDouble<? super T> score) {
        return new TopAggregate<T>(n, floating(Kind.MAX_DOUBLE, score, "top"));
    }

    /**
     * As {@link #top}, with a score that is compared exactly, such as an id or a time in nanoseconds.
     *
     * @throws IllegalArgumentException if {@code n} is below 1
     */
    public static <T> Aggregate<T, ?, List<T>> topLong(int n, ToLong<? super T> score) {
        return new TopAggregate<T>(n, integral(Kind.MAX_LONG, score, "topLong"));
    }

    /**
     * Combines events two at a time, in order of arrival. The function must not change its arguments, which other
     * windows and earlier results may hold, and must not return null.
     */
    public static <T> Aggregate<T, ?, T> reduce(Reducer<T> reducer) {
        return new ReduceAggregate<>(Objects.requireNonNull(reducer, "The reduce function is null"));
    }

    /** Collects events into an unmodifiable list, in order of arrival. The order across merged sessions is open. */
    public static <T> Aggregate<T, ?, List<T>> toList() {
        return new ListAggregate<T>();
    }

    private static <T> NumericAggregate<T, Long> integral(Kind kind, ToLong<? super T> value, String name) {
        return new NumericAggregate<T, Long>(
                kind, Objects.requireNonNull(value, "The value function is null"), origin(name));
    }

    private static <T> NumericAggregate<T, Double> floating(Kind kind, ToDouble<? super T> value, String name) {
        Objects.requireNonNull(value, "The value function is null");
        return new NumericAggregate<T, Double>(
                kind, event -> Double.doubleToRawLongBits(value.applyAsDouble(event)), origin(name));
    }

    /** Says where the job makes an aggregate, since a method reference that fails leaves no line in a stack trace. */
    private static String origin(String name) {
        return StackWalker.getInstance()
                .walk(frames -> frames.filter(frame -> !frame.getClassName().equals(Aggregates.class.getName()))
                        .findFirst())
                .filter(frame -> frame.getFileName() != null && frame.getLineNumber() > 0)
                .map(frame -> "Aggregates." + name + " at " + frame.getFileName() + ":" + frame.getLineNumber())
                .orElse("Aggregates." + name);
    }

    /**
     * Reads a {@code long} from an event.
     *
     * @param <T> the event
     */
    @FunctionalInterface
    public interface ToLong<T> extends ToLongFunction<T>, Serializable {}

    /**
     * Reads a {@code double} from an event.
     *
     * @param <T> the event
     */
    @FunctionalInterface
    public interface ToDouble<T> extends ToDoubleFunction<T>, Serializable {}

    /**
     * Combines the events so far with the next one.
     *
     * @param <T> the event
     */
    @FunctionalInterface
    public interface Reducer<T> extends BinaryOperator<T>, Serializable {}
}

package dev.tidemark.watermark;

import dev.tidemark.spi.Millis;
import dev.tidemark.time.StreamClock;
import dev.tidemark.time.TimestampAssigner;
import java.io.Serializable;
import java.time.Duration;
import java.util.function.ToLongFunction;

/**
 * How to read time from a stream and how far to trust it. The processor generates one from the annotations; the static
 * methods here make one without. A strategy is immutable and thread-safe.
 *
 * @param <T> the event
 */
public interface WatermarkStrategy<T> extends Serializable {
    /** Returns a fresh assigner, for one thread. */
    TimestampAssigner<T> createTimestampAssigner();

    /** Returns a fresh assigner, for one thread, that reads {@code clock} if it needs the time of day. */
    default TimestampAssigner<T> createTimestampAssigner(StreamClock clock) {
        return createTimestampAssigner();
    }

    /** Returns a fresh generator, for one partition. */
    WatermarkGenerator<T> createWatermarkGenerator(Context context);

    /**
     * Returns this strategy with a bound from configuration. It replaces the bound, or adds one, and keeps the rest.
     *
     * @throws IllegalArgumentException if the bound is negative or not whole milliseconds
     * @throws UnsupportedOperationException if the generator is hand-written, since a wrapper cannot widen its bound
     */
    default WatermarkStrategy<T> withOutOfOrderness(Duration bound) {
        throw new UnsupportedOperationException("withOutOfOrderness cannot change a hand-written watermark generator;"
                + " pass the bound to the generator itself");
    }

    /** Returns this strategy, but marking a partition idle once it has been silent for {@code timeout}. */
    default WatermarkStrategy<T> withIdleness(Duration timeout) {
        return new IdlenessStrategy<>(this, Millis.positive("The idleness timeout", timeout));
    }

    /** Returns a strategy with these timestamps and a hand-written generator in place of the whole policy. */
    default WatermarkStrategy<T> withGenerator(GeneratorFactory<T> factory) {
        return new CustomGeneratorStrategy<>(this, factory);
    }

    /** Returns a strategy with these timestamps and no watermarks of its own, for a source that supplies them. */
    default WatermarkStrategy<T> withSourceWatermarks() {
        return new SourceWatermarksStrategy<>(this);
    }

    /** Returns a strategy for ascending timestamps that {@code time} reads, in epoch milliseconds. */
    static <T> WatermarkStrategy<T> of(TimeFunction<? super T> time) {
        return new BoundedStrategy<>(new FunctionAssigner<>(time), 0);
    }

    /**
     * Returns a strategy for ascending timestamps that the source passes beside each event. One that is missing, or -1
     * as Kafka writes it, is an invalid time.
     */
    static <T> WatermarkStrategy<T> forRecordTimestamps() {
        return new BoundedStrategy<>(new RecordTimeAssigner<>(), 0);
    }

    /** As {@link #forRecordTimestamps()}. The class lets the compiler infer the event inside {@code Job.over}. */
    static <T> WatermarkStrategy<T> forRecordTimestamps(Class<T> event) {
        return forRecordTimestamps();
    }

    /** Returns a strategy that stamps each event with the pipeline's clock, and whose watermark follows that clock. */
    static <T> WatermarkStrategy<T> forProcessingTime() {
        return new ProcessingTimeStrategy<>();
    }

    /** As {@link #forProcessingTime()}. The class lets the compiler infer the event inside {@code Job.over}. */
    static <T> WatermarkStrategy<T> forProcessingTime(Class<T> event) {
        return forProcessingTime();
    }

    /** What the place where a generator runs offers to it. */
    interface Context {
        /**
         * Returns the clock. Its elapsed time leaves out time in which the stream was held up from downstream. Ask only
         * if the generator needs it: a pipeline then keeps that account, and ticks silent partitions too.
         */
        StreamClock clock();

        /** Counts an event that moved no watermark because it lies too far ahead of the clock. */
        default void onFutureEvent(long eventTimestamp) {}
    }

    /**
     * Makes a hand-written generator for each partition.
     *
     * @param <T> the event
     */
    @FunctionalInterface
    interface GeneratorFactory<T> extends Serializable {
        /** Returns a fresh generator. */
        WatermarkGenerator<T> create(Context context);
    }

    /**
     * Reads epoch milliseconds from an event.
     *
     * @param <T> the event
     */
    @FunctionalInterface
    interface TimeFunction<T> extends ToLongFunction<T>, Serializable {}
}

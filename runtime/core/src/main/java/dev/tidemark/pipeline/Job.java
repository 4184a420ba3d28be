package dev.tidemark.pipeline;

import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.Millis;
import dev.tidemark.spi.WindowShape;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.io.Serializable;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What to compute from a stream. A job is an immutable, serializable description, and so is safe to share: a {@link
 * Pipeline} runs it in this JVM, and {@code TidemarkFlink.run} on Flink. The steps that build one are immutable too.
 *
 * @param <T> the event
 * @param <R> the result
 */
@SuppressWarnings({"exports", "UnusedTypeParameter"}) // R is what ties a job to its sink.
public final class Job<T, R> implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The most windows that an event may be added to one by one. A day sliding by ten seconds still fits. */
    private static final long MAX_UNSHARED_OVERLAP = 10_000;

    private final JobPlan<T> plan;

    private Job(JobPlan<T> plan) {
        this.plan = plan;
    }

    /** Starts a job whose timestamps and watermarks come from {@code strategy}. */
    public static <T> Events<T> over(WatermarkStrategy<T> strategy) {
        return new Events<>(Objects.requireNonNull(strategy, "The strategy is null"), null);
    }

    /** Only for Tidemark's own adapters: returns the parts of this job. */
    public JobPlan<T> plan() {
        return plan;
    }

    /**
     * A stream with time.
     *
     * @param <T> the event
     */
    public static final class Events<T> {
        private final WatermarkStrategy<T> strategy;
        private final @Nullable Filter<? super T> filter;

        private Events(WatermarkStrategy<T> strategy, @Nullable Filter<? super T> filter) {
            this.strategy = strategy;
            this.filter = filter;
        }

        /** Keeps only the events that pass. The others still move the watermark, so heartbeats can drive time. */
        public Events<T> filter(Filter<? super T> passes) {
            Objects.requireNonNull(passes, "The filter is null");
            Filter<? super T> earlier = filter;
            if (earlier == null) {
                return new Events<>(strategy, passes);
            }
            Filter<T> both = event -> earlier.test(event) && passes.test(event);
            return new Events<>(strategy, both);
        }

        /** Splits the stream by a key, which must not be null or change, and must have a fitting {@code equals}. */
        public <K> Keyed<T, K> keyBy(KeyFunction<? super T, K> key) {
            return new Keyed<>(this, Objects.requireNonNull(key, "The key function is null"));
        }

        /** Puts all events into the same windows. The results have a null key. */
        public Windowed<T, @Nullable Void> window(Windows windows) {
            return new Windowed<T, @Nullable Void>(this, null, windows, 0);
        }

        private <R> Job<T, R> toJob(@Nullable KeyFunction<? super T, ?> key, JobPlan.Stage<T> stage) {
            return new Job<>(new JobPlan<>(strategy, filter, key, stage));
        }
    }

    /**
     * A stream split by key.
     *
     * @param <T> the event
     * @param <K> the key
     */
    public static final class Keyed<T, K> {
        private final Events<T> events;
        private final KeyFunction<? super T, K> key;

        private Keyed(Events<T> events, KeyFunction<? super T, K> key) {
            this.events = events;
            this.key = key;
        }

        /** Gives each key its own windows. */
        public Windowed<T, K> window(Windows windows) {
            return new Windowed<>(events, key, windows, 0);
        }

        /** Ends the job with state and event-time timers for each key. */
        public <S, R> Job<T, R> process(KeyedProcess<K, ? super T, S, R> process) {
            return events.toJob(key, new JobPlan.Processed<T>(Objects.requireNonNull(process, "The process is null")));
        }
    }

    /**
     * A stream in windows.
     *
     * @param <T> the event
     * @param <K> the key
     */
    public static final class Windowed<T, K extends @Nullable Object> {
        private final Events<T> events;
        private final @Nullable KeyFunction<? super T, ?> key;
        private final Windows windows;
        private final long lateness;

        private Windowed(Events<T> events, @Nullable KeyFunction<? super T, ?> key, Windows windows, long lateness) {
            this.events = events;
            this.key = key;
            this.windows = Objects.requireNonNull(windows, "The windows are null");
            this.lateness = lateness;
        }

        /** Keeps each window this long after it fires. In that time, each further event fires it again, whole. */
        public Windowed<T, K> allowedLateness(Duration lateness) {
            return new Windowed<>(events, key, windows, Millis.nonNegative("The allowed lateness", lateness));
        }

        /**
         * Ends the job with what each window computes.
         *
         * @throws IllegalArgumentException if an event would be in more than 10,000 windows and the aggregate does not
         *     {@linkplain Aggregate#mergesInAnyOrder merge in any order}
         */
        public <V> Job<T, WindowResult<K, V>> aggregate(Aggregate<? super T, ?, V> aggregate) {
            Objects.requireNonNull(aggregate, "The aggregate is null");
            if (windows.shape() instanceof WindowShape.Sliding sliding
                    && sliding.overlap() > MAX_UNSHARED_OVERLAP
                    && !aggregate.mergesInAnyOrder()) {
                throw new IllegalArgumentException("Windows " + windows + " put each event in " + sliding.overlap()
                        + " windows, and this aggregate must be updated in each; the limit is " + MAX_UNSHARED_OVERLAP
                        + ". Use a longer slide, or an aggregate that is updated once: a built-in numeric aggregate, a"
                        + " summary, or one that says mergesInAnyOrder.");
            }
            return events.toJob(key, new JobPlan.Windowed<T>(windows.shape(), lateness, aggregate));
        }
    }

    /**
     * Says whether an event is kept.
     *
     * @param <T> the event
     */
    @FunctionalInterface
    public interface Filter<T> extends Predicate<T>, Serializable {}

    /**
     * Reads the key of an event.
     *
     * @param <T> the event
     * @param <K> the key
     */
    @FunctionalInterface
    public interface KeyFunction<T, K> extends Function<T, K>, Serializable {}
}

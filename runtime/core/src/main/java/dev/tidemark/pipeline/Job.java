package dev.tidemark.pipeline;

import dev.tidemark.internal.join.AsOfJoin;
import dev.tidemark.internal.join.IntervalJoin;
import dev.tidemark.internal.join.Sides;
import dev.tidemark.internal.join.Unmatched;
import dev.tidemark.internal.step.RollingAggregate;
import dev.tidemark.join.Either;
import dev.tidemark.join.Joined;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.Millis;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.Rolling;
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

    private final JobPlan<T> plan;

    private Job(JobPlan<T> plan) {
        this.plan = plan;
    }

    /** Starts a job whose timestamps and watermarks come from {@code strategy}. */
    public static <T> Events<T> over(WatermarkStrategy<T> strategy) {
        return new Events<>(Objects.requireNonNull(strategy, "The strategy is null"), null);
    }

    /**
     * Returns one job from these events to the results of further steps. {@code steps} gets this job's results as its
     * events. A window's result has the time of the window's last millisecond, and that of a process the time of its
     * context. Watermarks pass through.
     *
     * @throws IllegalArgumentException if this job can fire a window twice, with allowed lateness or early results, or
     *     if {@code steps} returns a job that it did not build from its argument
     */
    @SuppressWarnings("ReferenceEquality")
    public <Q> Job<T, Q> then(Function<Events<R>, Job<R, Q>> steps) {
        Objects.requireNonNull(steps, "The function of then is null");
        WatermarkStrategy<R> passedOn =
                WatermarkStrategy.<R>forRecordTimestamps().withSourceWatermarks();
        Job<R, Q> following = steps.apply(new Events<>(passedOn, null));
        if (following != null && following.plan.strategy() instanceof Sides<?, ?>) {
            throw new IllegalArgumentException("A join must be the first step of a job, so it cannot be inside then."
                    + " Run the steps before it as a job of their own, and feed its results to the join.");
        }
        if (following == null || following.plan.strategy() != passedOn) {
            throw new IllegalArgumentException("The function of then must build its job from the events that it is"
                    + " given, not from Job.over: a later step has the times and watermarks of the one before");
        }
        return new Job<>(append(plan, following.plan));
    }

    private static <T> JobPlan<T> append(JobPlan<T> step, JobPlan<?> following) {
        JobRules.checkCanBeFollowed(step);
        JobPlan<?> next = step.next();
        return new JobPlan<>(
                step.strategy(),
                step.filter(),
                step.key(),
                step.stage(),
                next == null ? following : append(next, following));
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

        /**
         * Splits the stream by a key, which must not be null or change, and must have a fitting {@code equals}. An array
         * has none, so an event is refused if its key is one or holds one.
         */
        public <K> Keyed<T, K> keyBy(KeyFunction<? super T, K> key) {
            return new Keyed<>(this, Objects.requireNonNull(key, "The key function is null"));
        }

        /** Puts all events into the same windows. The results have a null key. */
        public Windowed<T, @Nullable Void> window(Windows windows) {
            return new Windowed<T, @Nullable Void>(this, null, windows, 0, 0);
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
            return new Windowed<>(events, key, windows, 0, 0);
        }

        /** Ends the step with state and event-time timers for each key. It takes events as they arrive. */
        public <S, R> Job<T, R> process(KeyedProcess<K, ? super T, S, R> process) {
            return toJob(process, /* inOrder= */ false);
        }

        /**
         * Sorts by event time. An event waits until the watermark reaches its time, and one that is at or behind the
         * watermark when it arrives is late.
         */
        public InOrder<T, K> inOrder() {
            return new InOrder<>(this);
        }

        /** Starts a join with another stream that has the same type of key. This stream is its left side. */
        public <R> Join<T, R> join(Keyed<R, K> right) {
            return new Join<>(new Sides<>(
                    side(),
                    Objects.requireNonNull(right, "The right side is null").side()));
        }

        /**
         * Gives each event the aggregate of its key's events from {@code range} before it up to its own time, both
         * included. An event waits until the watermark reaches its time, and one that is at or behind the watermark when
         * it arrives is late.
         */
        public Rolled<T> rolling(Duration range) {
            return new Rolled<>(this, Millis.nonNegative("The range of a rolling aggregate", range));
        }

        private Sides.Side<T> side() {
            return new Sides.Side<>(events.strategy, events.filter, key);
        }

        private <R> Job<T, R> toJob(KeyedProcess<K, ? super T, ?, R> process, boolean inOrder) {
            Objects.requireNonNull(process, "The process is null");
            return events.toJob(key, new JobPlan.Processed<T>(process, inOrder));
        }
    }

    /**
     * A stream split by key and sorted by time.
     *
     * @param <T> the event
     * @param <K> the key
     */
    public static final class InOrder<T, K> {
        private final Keyed<T, K> keyed;

        private InOrder(Keyed<T, K> keyed) {
            this.keyed = keyed;
        }

        /** Ends the step with a process that gets events by time, then by arrival, and before the timers of their time. */
        public <S, R> Job<T, R> process(KeyedProcess<K, ? super T, S, R> process) {
            return keyed.toJob(process, /* inOrder= */ true);
        }
    }

    /**
     * A stream whose events each get their recent past.
     *
     * @param <T> the event
     */
    public static final class Rolled<T> {
        private final Keyed<T, ?> keyed;
        private final long range;

        private Rolled(Keyed<T, ?> keyed, long range) {
            this.keyed = keyed;
            this.range = range;
        }

        /**
         * Ends the step with what is computed over the range.
         *
         * @throws IllegalArgumentException if the aggregate does not {@linkplain Aggregate#mergesInAnyOrder merge in any
         *     order}
         */
        public <V extends @Nullable Object> Job<T, Rolling<T, V>> aggregate(Aggregate<? super T, ?, V> aggregate) {
            JobRules.checkRolling(Objects.requireNonNull(aggregate, "The aggregate is null"));
            return keyed.events.toJob(
                    keyed.key,
                    new JobPlan.Processed<T>(new RollingAggregate<T>(range, aggregate), /* inOrder= */ true));
        }
    }

    /**
     * Two streams to be joined by key. Each keeps its own times, filter and watermarks, and the lower watermark counts.
     *
     * @param <L> the left event
     * @param <R> the right event
     */
    public static final class Join<L, R> {
        private final Sides<L, R> sides;

        private Join(Sides<L, R> sides) {
            this.sides = sides;
        }

        /**
         * Pairs the events whose times have {@code left + lower <= right <= left + upper}. A pair comes when its second
         * event arrives, and has the later of the two times. An event at or behind the watermark is late.
         *
         * @throws IllegalArgumentException if {@code lower} is above {@code upper}
         */
        public JoinBetween<L, R> between(Duration lower, Duration upper) {
            return new JoinBetween<>(this, IntervalJoin.between(lower, upper));
        }

        /**
         * Gives each left event, when the watermark reaches its time, the latest right event at or before that time.
         * Among right events of one time, the last to arrive wins. A left event at or behind the watermark is late, and a
         * right one never is. The latest right event of each key is kept for good.
         */
        public JoinAsOf<L, R> asOf() {
            return new JoinAsOf<>(this, AsOfJoin.ANY_AGE);
        }

        /** As {@link #asOf()}, but a right event that is more than {@code maxAge} older is no match, and is released. */
        public JoinAsOf<L, R> asOf(Duration maxAge) {
            return new JoinAsOf<>(this, Millis.nonNegative("The maxAge of a join", maxAge));
        }

        private Job<Either<L, R>, Joined<L, R>> toJob(KeyedProcess<?, Either<L, R>, ?, ?> step, boolean inOrder) {
            return new Job<>(new JobPlan<>(sides, sides.filter(), sides.key(), new JobPlan.Processed<>(step, inOrder)));
        }
    }

    /**
     * A join of events that are near each other in time.
     *
     * @param <L> the left event
     * @param <R> the right event
     */
    public static final class JoinBetween<L, R> {
        private final Join<L, R> join;
        private final IntervalJoin<L, R> bounds;

        private JoinBetween(Join<L, R> join, IntervalJoin<L, R> bounds) {
            this.join = join;
            this.bounds = bounds;
        }

        /** Ends the step with pairs alone. */
        public Job<Either<L, R>, Joined<L, R>> inner() {
            return join.toJob(bounds, /* inOrder= */ false);
        }

        /** Also gives each left event without a partner, at the time {@code left + max(upper, 0)}. */
        public Job<Either<L, R>, Joined<L, R>> leftOuter() {
            return join.toJob(bounds.giving(Unmatched.LEFT), /* inOrder= */ false);
        }

        /** As {@link #leftOuter}, and gives each right event without a partner at {@code right + max(-lower, 0)}. */
        public Job<Either<L, R>, Joined<L, R>> fullOuter() {
            return join.toJob(bounds.giving(Unmatched.BOTH), /* inOrder= */ false);
        }
    }

    /**
     * A join of each left event with the right one that held at its time.
     *
     * @param <L> the left event
     * @param <R> the right event
     */
    public static final class JoinAsOf<L, R> {
        private final Join<L, R> join;
        private final long maxAge;

        private JoinAsOf(Join<L, R> join, long maxAge) {
            this.join = join;
            this.maxAge = maxAge;
        }

        /** Ends the step with pairs alone. A left event without a match gives nothing. */
        public Job<Either<L, R>, Joined<L, R>> inner() {
            return join.toJob(new AsOfJoin<>(maxAge, Unmatched.NONE), /* inOrder= */ true);
        }

        /** Ends the step with a result for each left event, whose right event is null if it has no match. */
        public Job<Either<L, R>, Joined<L, R>> leftOuter() {
            return join.toJob(new AsOfJoin<>(maxAge, Unmatched.LEFT), /* inOrder= */ true);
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
        private final long earlyInterval;

        private Windowed(
                Events<T> events,
                @Nullable KeyFunction<? super T, ?> key,
                Windows windows,
                long lateness,
                long earlyInterval) {
            this.events = events;
            this.key = key;
            this.windows = Objects.requireNonNull(windows, "The windows are null");
            this.lateness = lateness;
            this.earlyInterval = earlyInterval;
        }

        /** Keeps each window this long after it fires. In that time, each further event fires it again, whole. */
        public Windowed<T, K> allowedLateness(Duration lateness) {
            return new Windowed<>(
                    events, key, windows, Millis.nonNegative("The allowed lateness", lateness), earlyInterval);
        }

        /**
         * Also gives results before a window ends. Intervals count from the epoch. When the watermark reaches or passes
         * the last millisecond of one, as the first watermark does, each window that has not fired and has taken an event
         * since its last result gives one, after the results that are on time. The end of input gives none.
         */
        public Windowed<T, K> earlyResults(Duration interval) {
            return new Windowed<>(events, key, windows, lateness, Millis.positive("The early interval", interval));
        }

        /**
         * Ends the step with what each window computes.
         *
         * @throws IllegalArgumentException if an event would be in more than 10,000 windows and the aggregate does not
         *     {@linkplain Aggregate#mergesInAnyOrder merge in any order}
         */
        public <V extends @Nullable Object> Job<T, WindowResult<K, V>> aggregate(Aggregate<? super T, ?, V> aggregate) {
            return toJob(aggregate, null);
        }

        /**
         * As {@link #aggregate(Aggregate)}, and gives fillers for the empty windows that follow a key's events.
         *
         * @throws IllegalArgumentException also for sessions, or if one window could be followed by more than 1,000,000
         *     fillers
         */
        public <V extends @Nullable Object> Job<T, WindowResult<K, V>> aggregate(
                Aggregate<? super T, ?, V> aggregate, Gaps<V> gaps) {
            JobRules.checkGaps(windows, Objects.requireNonNull(gaps, "The gaps are null"));
            return toJob(aggregate, gaps);
        }

        private <R> Job<T, R> toJob(Aggregate<? super T, ?, ?> aggregate, @Nullable Gaps<?> gaps) {
            JobRules.checkOverlap(windows, Objects.requireNonNull(aggregate, "The aggregate is null"));
            return events.toJob(
                    key, new JobPlan.Windowed<T>(windows.shape(), lateness, aggregate, earlyInterval, gaps));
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

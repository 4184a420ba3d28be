package dev.tidemark.flink;

import dev.tidemark.annotations.summary.Count;
import dev.tidemark.annotations.summary.Distinct;
import dev.tidemark.annotations.summary.First;
import dev.tidemark.annotations.summary.Last;
import dev.tidemark.annotations.summary.Percentile;
import dev.tidemark.annotations.summary.Sum;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Random;

/** Draws the strategies and jobs of the random scenarios. */
public final class RandomJobs {
    /** 00:00 on 31 March 2024 in Berlin, a day of 23 hours. */
    public static final long SHORT_DAY = Instant.parse("2024-03-30T23:00:00Z").toEpochMilli();

    public static final long HOUR = 3_600_000;

    private static final List<String> ZONES =
            List.of("Europe/Berlin", "America/Havana", "Australia/Lord_Howe", "Asia/Kathmandu");

    public enum Kind {
        TUMBLING,
        SLIDING,
        SESSION,
        CALENDAR,
        PROCESS
    }

    private RandomJobs() {}

    public static WatermarkStrategy<Event> strategy(Random random, Duration bound) {
        WatermarkStrategy<Event> bounded =
                WatermarkStrategy.<Event>of(Event::time).withOutOfOrderness(bound);
        Duration timeout = Duration.ofMillis(random.nextInt(1, 60));
        return pick(
                random,
                List.of(
                        bounded.withIdleness(timeout),
                        Policies_MarkersWatermarks.strategy(),
                        Policies_MarkersWatermarks.strategy()
                                .withOutOfOrderness(bound)
                                .withIdleness(timeout),
                        Policies_EagerWatermarks.strategy().withOutOfOrderness(bound),
                        Policies_IdleWatermarks.strategy().withOutOfOrderness(bound),
                        Policies_AdvancingWatermarks.strategy().withOutOfOrderness(bound),
                        Policies_LaggingWatermarks.strategy()));
    }

    public static Job<Event, ?> job(Random random, Kind kind, WatermarkStrategy<Event> strategy, long unit) {
        if (kind == Kind.PROCESS) {
            return Job.over(strategy).keyBy(Event::key).process(new Timers());
        }
        Job.Windowed<Event, ?> windowed = windowed(random, kind, strategy, unit);
        if (random.nextInt(3) == 0) {
            windowed = windowed.earlyResults(Duration.ofMillis(random.nextInt(1, 20) * unit));
        }
        Aggregate<Event, ?, ?> aggregate = pick(random, random.nextInt(3) == 0 ? oneByOne() : combined());
        return windowed.aggregate(aggregate);
    }

    /** Draws a job that takes the fast path, without early results. */
    public static Job<Event, ?> combining(Random random, Kind kind, long unit) {
        Aggregate<Event, ?, ?> aggregate = pick(random, combined());
        return windowed(random, kind, WatermarkStrategy.of(Event::time), unit).aggregate(aggregate);
    }

    /** Draws a job on Flink's own operator, without early results, whose state is an accumulator. */
    public static Job<Event, ?> notCombining(Random random, Kind kind, long unit) {
        Aggregate<Event, ?, ?> aggregate = random.nextBoolean() ? new Squares(false) : new OddSum(false);
        return windowed(random, kind, WatermarkStrategy.of(Event::time), unit).aggregate(aggregate);
    }

    /** Draws sliding windows or sessions of which a key has hundreds, by their overlap, lateness or shortness. */
    public static Job<Event, ?> withLongTimelines(Random random, Kind kind) {
        Windows windows = kind == Kind.SESSION
                ? Windows.session(Duration.ofMillis(random.nextInt(1, 6)))
                : Windows.sliding(
                        Duration.ofMillis(random.nextBoolean() ? random.nextInt(5, 12) : random.nextInt(300, 600)),
                        Duration.ofMillis(random.nextInt(2, 5)));
        Aggregate<Event, ?, ?> aggregate = pick(random, combined());
        return Job.over(WatermarkStrategy.<Event>of(Event::time))
                .keyBy(Event::key)
                .window(windows)
                .allowedLateness(Duration.ofMillis(pick(random, List.of(0, 400, 100_000))))
                .aggregate(aggregate);
    }

    private static Job.Windowed<Event, ?> windowed(
            Random random, Kind kind, WatermarkStrategy<Event> strategy, long unit) {
        Windows windows = windows(random, kind);
        Job.Windowed<Event, ?> windowed = random.nextInt(5) == 0
                ? Job.over(strategy).window(windows)
                : Job.over(strategy).keyBy(Event::key).window(windows);
        return windowed.allowedLateness(Duration.ofMillis(random.nextBoolean() ? 0 : random.nextInt(40) * unit));
    }

    private static List<Aggregate<Event, ?, ?>> combined() {
        return List.of(
                Aggregates.count(),
                Aggregates.sumLong(Event::value),
                Aggregates.minLong(Event::value),
                Aggregates.maxLong(Event::value),
                Aggregates.sumDouble(event -> event.value() / 4.0),
                Aggregates.minDouble(event -> event.value() / 4.0),
                Aggregates.maxDouble(event -> event.value() / 4.0),
                Aggregates.mean(event -> event.value() / 4.0),
                RandomJobs_NumbersAggregate.create(),
                RandomJobs_EndsAggregate.create(),
                Aggregates.<Event>top(3, event -> event.value() % 3),
                new Squares(/* mergesInAnyOrder= */ true),
                new OddSum(/* mergesInAnyOrder= */ true));
    }

    private static List<Aggregate<Event, ?, ?>> oneByOne() {
        return List.of(
                Aggregates.reduce((a, b) -> Event.of("sum", Math.max(a.time(), b.time()), a.value() + b.value())),
                Aggregates.toList(),
                new Squares(/* mergesInAnyOrder= */ false),
                new OddSum(/* mergesInAnyOrder= */ false));
    }

    public static Windows windows(Random random, Kind kind) {
        Duration size = Duration.ofMillis(random.nextInt(1, 40));
        Duration offset = Duration.ofMillis(random.nextInt(-50, 50));
        return switch (kind) {
            case TUMBLING -> Windows.tumbling(size, offset);
            case SLIDING -> Windows.sliding(size, Duration.ofMillis(random.nextInt(1, 25)), offset);
            case SESSION -> Windows.session(size);
            default ->
                Windows.calendar(
                        pick(random, List.of(ChronoUnit.DAYS, ChronoUnit.WEEKS, ChronoUnit.MONTHS)),
                        ZoneId.of(pick(random, ZONES)));
        };
    }

    public static <E> E pick(Random random, List<E> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** A summary of primitives alone. */
    @Summary(Event.class)
    public record Numbers(
            @Count long events,
            @First("value") long first,
            @Last("value") long last,
            @Sum("value") long sum) {}

    /** A summary that holds objects. */
    @Summary(Event.class)
    public record Ends(
            @First("value") long first,
            @Last("value") long last,
            @Last("key") String key,
            @Percentile(value = "value", at = 50) double median,
            @Distinct("value") long values) {}

    /** A user's own aggregate, whose accumulator is null for as long as all values are even. */
    public record Squares(boolean mergesInAnyOrder) implements Aggregate<Event, Long, String> {
        @Override
        public Long create() {
            return null;
        }

        @Override
        public Long add(Long sum, Event event) {
            return event.value() % 2 == 0 ? sum : merge(sum, event.value() * event.value());
        }

        @Override
        public Long merge(Long first, Long second) {
            if (first == null || second == null) {
                return first == null ? second : first;
            }
            return first + second;
        }

        @Override
        public String result(Long sum) {
            return "odd squares: " + sum;
        }
    }

    /** A user's own aggregate, whose result is null where the sum is even. */
    public record OddSum(boolean mergesInAnyOrder) implements Aggregate<Event, Long, Long> {
        @Override
        public Long create() {
            return 0L;
        }

        @Override
        public Long add(Long sum, Event event) {
            return sum + event.value();
        }

        @Override
        public Long merge(Long first, Long second) {
            return first + second;
        }

        @Override
        public Long result(Long sum) {
            return sum % 2 == 0 ? null : sum;
        }
    }

    /** Sets, repeats and cancels timers, in the past too and from timers too. The last timer of a key ends its state. */
    public static final class Timers implements KeyedProcess<String, Event, Long, String> {
        private static final long serialVersionUID = 1L;

        @Override
        public void onEvent(Event event, Context<String, Long, String> context) {
            long time = Math.floorDiv(context.timestamp() + event.value(), 4) * 4;
            if (context.state() != null && event.value() % 3 == 0) {
                context.cancelTimer(context.state());
            }
            context.setTimer(time);
            report("event", context);
            context.setState(time);
        }

        @Override
        public void onTimer(long time, Context<String, Long, String> context) {
            report("timer " + time, context);
            if (time % 12 == 0) {
                context.setTimer(time % 24 == 0 ? time - 7 : time + 7);
            }
            if (Objects.equals(context.state(), time)) {
                context.setState(null);
            }
        }

        private static void report(String what, Context<String, Long, String> context) {
            context.emit(what + " " + context.key() + " " + context.timestamp() + " " + context.watermark() + " "
                    + context.state());
        }
    }
}

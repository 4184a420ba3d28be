package dev.tidemark.flink.internal.steps;

import static dev.tidemark.flink.RandomJobs.HOUR;
import static dev.tidemark.flink.RandomJobs.pick;

import dev.tidemark.annotations.summary.Count;
import dev.tidemark.annotations.summary.Distinct;
import dev.tidemark.annotations.summary.Max;
import dev.tidemark.annotations.summary.Sum;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.flink.Policies_MarkersWatermarks;
import dev.tidemark.flink.RandomJobs;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.testing.Event;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;

/**
 * Draws a job of one to three steps, with early results, gaps, lateness and {@code inOrder} in any combination. The
 * order among keys is open, so it draws only jobs whose results do not depend on that.
 */
@SuppressWarnings("unchecked")
public final class RandomSteps {
    /** How much of a pipeline's timing a run on Flink repeats. */
    enum Timing {
        /** One subtask: every step sees the same watermark with each record. */
        ALL_STEPS,
        /** Several: a later step can be given a result before a watermark that another subtask still holds. */
        FIRST_STEP,
        /** Batch mode. */
        NONE
    }

    /** Neither public nor serializable. */
    @Summary(Event.class)
    record Figures(
            @Count long events,
            @Sum("value") long sum,
            @Max("value") long high,
            @Distinct("key") long keys) {}

    final Job<Event, Object> job;
    final StringBuilder description = new StringBuilder();

    private final Random random;
    private final Timing timing;
    private boolean takesEvents = true;
    private boolean takesLateResults;

    RandomSteps(Random random, Timing timing) {
        this.random = random;
        this.timing = timing;
        int steps = random.nextInt(1, 4);
        Job<Event, Object> chain = step(Job.over(Policies_MarkersWatermarks.strategy()), true, steps == 1);
        for (int number = 2; number <= steps; number++) {
            boolean last = number == steps;
            note("then");
            chain = chain.then(results -> step(results, false, last));
        }
        job = chain;
    }

    private <T> Job<T, Object> step(Job.Events<T> all, boolean first, boolean last) {
        Job.Events<T> events = chance(4, "filter") ? all.filter(event -> score(event) % 5 != 0) : all;
        boolean timed = timing == Timing.ALL_STEPS || (first && timing == Timing.FIRST_STEP);
        // Late results of two keys could reach one window in either order.
        boolean mayMix = !takesLateResults;
        Job.Keyed<T, String> keyed = mayMix && chance(3, "other keys")
                ? events.keyBy(event -> "k" + (score(event) & 1))
                : events.keyBy(event -> keyOf(event));
        if (random.nextInt(3) == 0) {
            return process(keyed, first, timed && (last || timing == Timing.ALL_STEPS));
        }
        int kind = random.nextInt(5);
        Windows windows = windows(kind, timed);
        note(windows);
        Job.Windowed<T, ?> windowed = mayMix && chance(4, "no key") ? events.window(windows) : keyed.window(windows);
        if (last && random.nextBoolean()) {
            windowed = windowed.allowedLateness(hours("lateness", 30));
        }
        if (last && (timed || timing == Timing.NONE) && random.nextBoolean()) {
            windowed = windowed.earlyResults(hours("early", 8));
        }
        return aggregate(windowed, kind != 0 && random.nextInt(3) > 0);
    }

    private <T> Job<T, Object> process(Job.Keyed<T, String> keyed, boolean first, boolean timed) {
        boolean inOrder = !timed || random.nextBoolean();
        boolean restless = first && timed;
        note((inOrder ? "inOrder " : "") + (restless ? "restless" : "tally"));
        KeyedProcess<String, Object, Long, Event> process = restless ? new Restless() : new Tally();
        takesEvents = true;
        takesLateResults = restless || (takesLateResults && !inOrder);
        return erase(inOrder ? keyed.inOrder().process(process) : keyed.process(process));
    }

    private Windows windows(int kind, boolean timed) {
        Duration size = Duration.ofHours(random.nextInt(1, 20));
        Duration offset = Duration.ofHours(random.nextInt(-23, 24));
        return switch (kind) {
            // An event exactly one gap after another joins it only if it comes before the watermark.
            case 0 -> Windows.session(timed ? size : size.plusMinutes(7));
            case 1 -> Windows.calendar(ChronoUnit.DAYS, ZoneId.of("Europe/Berlin"), offset);
            case 2 -> Windows.tumbling(size, offset);
            default -> Windows.sliding(size, Duration.ofHours(random.nextInt(2, 12)), offset);
        };
    }

    private record Choice(String name, Aggregate<?, ?, ?> aggregate, Object filler) {}

    private <T> Job<T, Object> aggregate(Job.Windowed<T, ?> windowed, boolean filled) {
        List<Choice> choices = new ArrayList<>(List.of(
                new Choice("count", Aggregates.count(), 0L),
                new Choice("sum", Aggregates.sumLong(RandomSteps::score), -1L),
                new Choice(
                        "top",
                        Aggregates.top(
                                2, event -> 1000 * score(event) + keyOf(event).charAt(1)),
                        List.of()),
                new Choice("list", Aggregates.toList(), List.of())));
        if (takesEvents) {
            choices.add(new Choice("summary", RandomSteps_FiguresAggregate.create(), new Figures(0, 0, -1, 0)));
            choices.add(new Choice("odd sum", new RandomJobs.OddSum(random.nextBoolean()), 0L));
            choices.add(new Choice("squares", new RandomJobs.Squares(random.nextBoolean()), "none"));
        }
        Choice choice = pick(random, choices);
        note(choice.name);
        takesEvents = false;
        takesLateResults = false;
        Aggregate<T, ?, Object> aggregate = (Aggregate<T, ?, Object>) choice.aggregate;
        if (!filled) {
            return erase(windowed.aggregate(aggregate));
        }
        Duration upTo = Duration.ofHours(random.nextInt(1, 80));
        Gaps<Object> gaps = random.nextBoolean() ? Gaps.previous(upTo) : Gaps.value(choice.filler, upTo);
        note(gaps);
        return erase(windowed.aggregate(aggregate, gaps));
    }

    private static <T> Job<T, Object> erase(Job<T, ?> job) {
        return (Job<T, Object>) job;
    }

    private boolean chance(int oneIn, String what) {
        boolean drawn = random.nextInt(oneIn) == 0;
        if (drawn) {
            note(what);
        }
        return drawn;
    }

    private Duration hours(String what, int below) {
        Duration drawn = Duration.ofHours(random.nextInt(1, below));
        note(what + " " + drawn);
        return drawn;
    }

    private void note(Object part) {
        description.append(part).append("; ");
    }

    public static String keyOf(Object event) {
        return event instanceof WindowResult<?, ?> result
                ? (String) Objects.requireNonNullElse(result.key(), "k3")
                : ((Event) event).key();
    }

    public static long score(Object value) {
        if (value instanceof WindowResult<?, ?> result) {
            return score(result.value());
        }
        if (value instanceof List<?> list) {
            return list.stream().mapToLong(RandomSteps::score).sum();
        }
        return value instanceof Event event
                ? event.value()
                : String.valueOf(value).hashCode() % 100;
    }

    /** Adds up, and reports from timers, which set more timers. It is blind to the order among equal times. */
    static final class Tally implements KeyedProcess<String, Object, Long, Event> {
        private static final long serialVersionUID = 1L;

        @Override
        public void onEvent(Object event, Context<String, Long, Event> context) {
            context.setState(Objects.requireNonNullElse(context.state(), 0L) + score(event));
            context.setTimer(context.timestamp() + Math.floorMod(score(event), 3) * HOUR);
        }

        @Override
        public void onTimer(long time, Context<String, Long, Event> context) {
            Long sum = context.state();
            context.emit(Event.of(context.key(), time, sum == null ? 0 : sum));
            context.setState(sum == null || sum % 2 == 0 ? null : sum / 2);
            if (sum != null && sum % 2 != 0) {
                context.setTimer(time + 2 * HOUR);
            }
        }
    }

    /** Its results depend on the order of all calls and on the watermark. It also sets past timers, and cancels. */
    static final class Restless implements KeyedProcess<String, Object, Long, Event> {
        private static final long serialVersionUID = 1L;

        @Override
        public void onEvent(Object event, Context<String, Long, Event> context) {
            long time = context.timestamp() + score(event) % 6 * HOUR;
            if (report(score(event), context) % 3 == 0) {
                context.cancelTimer(time);
            } else {
                context.setTimer(time);
            }
        }

        @Override
        public void onTimer(long time, Context<String, Long, Event> context) {
            long history = report(context.inputEnded() ? 1 : 2, context);
            // Every fourth call sets none, so no run of timers is endless.
            if (history % 2 == 0 && context.state() / 1000 % 4 != 0) {
                context.setTimer(time + (history % 3 - 1) * HOUR);
            }
        }

        private static long report(long what, Context<String, Long, Event> context) {
            long before = Objects.requireNonNullElse(context.state(), 0L);
            long history = Math.floorMod(31 * before + what + context.timestamp() + context.watermark() % 1009, 997);
            context.setState((before / 1000 + 1) * 1000 + history);
            context.emit(Event.of(context.key(), context.timestamp(), history));
            return history;
        }
    }
}

package dev.tidemark.flink.internal.steps;

import static dev.tidemark.flink.internal.steps.StepsTest.add;
import static dev.tidemark.flink.internal.steps.StepsTest.keyed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.flink.Policies_MarkersWatermarks;
import dev.tidemark.flink.RandomJobs;
import dev.tidemark.flink.StepRuns;
import dev.tidemark.flink.TidemarkFlink;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.testing.Event;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Timers that set timers, the end of input, and what batch mode makes of both. */
@SuppressWarnings("SameNameButDifferent") // Each kind of function inherits its own Context.
class ProcessTimersTest {
    @ParameterizedTest
    @CsvSource({"STREAMING, 1000, inputEnded()", "BATCH, 1000, inputEnded()", "STREAMING, 0, for a later time"})
    void timersThatSetTimersForEverFailTheJobAndItIsNotRestarted(String mode, long period, String wayOut) {
        StepRuns run = StepRuns.toTheEnd(
                "execution.runtime-mode",
                mode,
                "parallelism.default",
                "1",
                "restart-strategy.type",
                "exponential-delay");
        add(run, keyed().process(new Endless(period)), "a 1, a 5");

        assertThatThrownBy(run::run)
                .rootCause()
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContainingAll("Timers go on setting timers", "key a", wayOut);
    }

    @ParameterizedTest
    @CsvSource({"STREAMING", "BATCH"})
    void aHeartbeatStopsWhenTheInputHasEnded(String mode) throws Exception {
        StepRuns run = StepRuns.toTheEnd("execution.runtime-mode", mode, "parallelism.default", "1");
        var sorted = add(run, keyed().inOrder().process(new Heartbeat()), "a 0, a 25");
        var asTheyCome = add(run, keyed().process(new Heartbeat()), "a 0, a 25");
        run.run();

        if (mode.equals("BATCH")) {
            assertThat(sorted).containsExactly("event 0", "beat 10", "beat 20", "event 25", "beat 30 ended");
            assertThat(asTheyCome).containsExactly("event 0", "event 25", "beat 10 ended");
        } else {
            assertThat(sorted).containsExactly("event 0", "beat 10", "beat 20", "event 25 ended", "beat 30 ended");
            assertThat(asTheyCome).containsExactly("event 0", "event 25", "beat 10", "beat 20", "beat 30 ended");
        }
    }

    @Test
    void batchModeFiresOurTimersThatTimersSetAlthoughItDropsFlinksOwn() throws Exception {
        StepRuns run = StepRuns.toTheEnd("execution.runtime-mode", "BATCH", "parallelism.default", "1");
        var source = run.source(StepsTest.events("a 1"), Event.class, StepsTest.AT_ONCE);
        Queue<Long> flinks = run.collect(source.keyBy(Event::key)
                .process(new FlinksCountdown(), Types.LONG)
                .uid("flinks"));
        Queue<Long> ours = run.collect(TidemarkFlink.run(keyed().process(new Countdown()), source));
        run.run();

        assertThat(flinks).containsExactly(3L);
        assertThat(ours).containsExactly(3L, 2L, 1L);
    }

    @Test
    void inBatchModeInOrderKeepsArrivalAmongEqualTimesAndItsWatermarkFollowsEachKey() throws Exception {
        Random random = new Random(1);
        List<Event> events = IntStream.range(0, 600)
                .mapToObj(i -> Event.of(
                        "k" + random.nextInt(3), random.nextInt(-10, 10) * RandomJobs.HOUR, random.nextInt(-20, 21)))
                .toList();
        Job<Event, Event> job = Job.over(Policies_MarkersWatermarks.strategy())
                .keyBy(Event::key)
                .inOrder()
                .process(new RandomSteps.Restless());
        StepRuns run = StepRuns.toTheEnd("execution.runtime-mode", "BATCH", "pipeline.object-reuse", "true");
        Queue<Event> results = add(run, job, events);
        run.run();

        List<Event> expected = new ArrayList<>();
        for (String key : List.of("k0", "k1", "k2")) {
            try (Pipeline<Event> pipeline = Pipeline.builder(job).start(expected::add)) {
                events.stream()
                        .filter(event -> event.key().equals(key))
                        .collect(Collectors.groupingBy(Event::time, TreeMap::new, Collectors.toList()))
                        .forEach((time, equal) -> {
                            equal.forEach(pipeline::push);
                            pipeline.advanceWatermark(0, time);
                        });
                pipeline.finish();
            }
        }
        assertThat(results.stream().sorted(Comparator.comparing(Event::key)).toList())
                .isEqualTo(expected);
    }

    private record Endless(long period) implements KeyedProcess<String, Event, Long, Long> {
        @Override
        public void onEvent(Event event, Context<String, Long, Long> context) {
            context.setTimer(context.timestamp());
        }

        @Override
        public void onTimer(long time, Context<String, Long, Long> context) {
            context.setTimer(time + period);
        }
    }

    private record Heartbeat() implements KeyedProcess<String, Event, Boolean, String> {
        @Override
        public void onEvent(Event event, Context<String, Boolean, String> context) {
            report("event", context);
            if (context.state() == null) {
                context.setState(true);
                context.setTimer(context.timestamp() + 10_000);
            }
        }

        @Override
        public void onTimer(long time, Context<String, Boolean, String> context) {
            report("beat", context);
            if (!context.inputEnded()) {
                context.setTimer(time + 10_000);
            }
        }

        private static void report(String what, Context<String, Boolean, String> context) {
            context.emit(what + " " + context.timestamp() / 1000 + (context.inputEnded() ? " ended" : ""));
        }
    }

    private record Countdown() implements KeyedProcess<String, Event, Long, Long> {
        @Override
        public void onEvent(Event event, Context<String, Long, Long> context) {
            context.setTimer(3);
        }

        @Override
        public void onTimer(long time, Context<String, Long, Long> context) {
            context.emit(time);
            if (time > 1) {
                context.setTimer(time - 1);
            }
        }
    }

    private static final class FlinksCountdown extends KeyedProcessFunction<String, Event, Long> {
        private static final long serialVersionUID = 1L;

        @Override
        public void processElement(Event event, Context context, Collector<Long> out) {
            context.timerService().registerEventTimeTimer(3);
        }

        @Override
        public void onTimer(long time, OnTimerContext context, Collector<Long> out) {
            out.collect(time);
            if (time > 1) {
                context.timerService().registerEventTimeTimer(time - 1);
            }
        }
    }
}

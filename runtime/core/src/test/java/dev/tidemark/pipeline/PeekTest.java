package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static dev.tidemark.pipeline.Jobs.TENS;
import static dev.tidemark.pipeline.Jobs.sum;
import static dev.tidemark.pipeline.Jobs.sums;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tidemark.internal.state.Batch;
import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.DeclaredStrategy;
import dev.tidemark.testing.Allocation;
import dev.tidemark.testing.Event;
import dev.tidemark.time.ManualClock;
import dev.tidemark.time.TimestampAssigner;
import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(60)
class PeekTest {
    private static final String ALL_KINDS = "dev.tidemark.pipeline.Jobs#withCalendar";
    private static final WatermarkStrategy<Event> PATIENT = ASCENDING.withOutOfOrderness(ofMillis(100));

    @RegisterExtension
    final Warnings warnings = new Warnings();

    private final List<Object> out = new ArrayList<>();

    @Test
    void aQuietStreamShowsAllItsEvents() {
        var job = sums(PATIENT);
        Pipeline<Event> pipeline = Pipeline.builder(job).start(out::add);
        assertThat(pipeline.peek(job)).isEmpty();
        pipeline.push(Event.of("b", 12, 5));
        for (int time = 0; time < 10; time++) {
            pipeline.push(Event.at(time));
        }

        assertThat(pipeline.peek(job)).containsExactly(sum("a", 0, 10, 10), sum("b", 10, 20, 5));
        assertThat(pipeline.peek(job, "b")).containsExactly(sum("b", 10, 20, 5));
        assertThat(pipeline.peek(job, "c")).isEmpty();
        assertThat(out).isEmpty();
    }

    @Test
    void aCalendarDayHasItsTrueLength() {
        var job = sums(ASCENDING, Windows.calendar(ChronoUnit.DAYS, ZoneId.of("Europe/Berlin")));
        Pipeline<Event> pipeline = Pipeline.builder(job).start(out::add);
        long start = Instant.parse("2025-10-25T22:00:00Z").toEpochMilli();
        pipeline.push(Event.at(start - 1));
        pipeline.push(Event.of("a", start + 5, 7));

        assertThat(pipeline.peek(job, "a")).containsExactly(sum("a", start, start + 25 * 3_600_000L, 7));
    }

    @Test
    void windowsWithoutAKeyTakeNullAndOthersRefuseIt() {
        var unkeyed = Job.over(ASCENDING).window(TENS).aggregate(Aggregates.count());
        Pipeline<Event> pipeline = Pipeline.builder(unkeyed).start(out::add);
        pipeline.push(Event.at(1));
        var keyed = sums(ASCENDING);

        assertThat(pipeline.peek(unkeyed))
                .containsExactly(WindowResult.of(null, 0, 10, 1L, 0))
                .isEqualTo(pipeline.peek(unkeyed, null));
        assertThatThrownBy(() -> Pipeline.builder(keyed).start(out::add).peek(keyed, null))
                .isInstanceOf(NullPointerException.class)
                .hasMessageContaining("peek(job) gives the windows of all keys");
    }

    @Test
    void aChainShowsItsLastStepWithWhatTheStepBeforeHasFired() {
        var first = sums(ASCENDING);
        var chain = first.then(sums -> sums.keyBy(sum -> sum.key() + "!")
                .window(Windows.tumbling(ofMillis(100)))
                .aggregate(Aggregates.sumLong(WindowResult::value)));
        Pipeline<Event> pipeline = Pipeline.builder(chain).start(out::add);
        pipeline.push(Event.of("a", 1, 3));
        assertThat(pipeline.peek(chain)).isEmpty();
        pipeline.push(Event.of("a", 11, 40));

        assertThat(pipeline.peek(chain, "a!")).containsExactly(sum("a!", 0, 100, 3));
        assertThatThrownBy(() -> pipeline.peek(first))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("another job");
    }

    @Test
    void aJobThatIsBuiltAgainOrEndsInAProcessIsRefusedAndThePipelineGoesOn() {
        KeyedProcess<String, WindowResult<String, Long>, Long, WindowResult<String, Long>> pass =
                (sum, context) -> context.emit(sum);
        var job = sums(ASCENDING).then(sums -> sums.keyBy(WindowResult::key).process(pass));
        Pipeline<Event> pipeline = Pipeline.builder(job).start(out::add);
        pipeline.push(Event.at(1));

        assertThatThrownBy(() -> pipeline.peek(sums(ASCENDING), "a")).hasMessageContaining("the same object");
        assertThatThrownBy(() -> pipeline.peek(job))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("last step has no windows");
        pipeline.finish();
        assertThat(out).containsExactly(sum("a", 0, 10, 1));
    }

    @Test
    void aCallbackIsRefusedAFinishedPipelineHasNothingAndAClosedOneSaysSo() {
        var job = sums(ASCENDING);
        var pipeline = new AtomicReference<Pipeline<Event>>();
        pipeline.set(Pipeline.builder(job)
                .startLive(result -> out.add(catchThrowable(() -> pipeline.get().peek(job)))));
        pipeline.get().push(Event.at(1));
        pipeline.get().finish();

        assertThat(out).singleElement().asString().contains("peek() was called from inside");
        assertThat(pipeline.get().peek(job)).isEmpty();
        pipeline.get().close();
        assertThatThrownBy(() -> pipeline.get().peek(job)).hasMessage("peek() was refused. The pipeline is closed.");
    }

    @ParameterizedTest
    @MethodSource(ALL_KINDS)
    void anAggregateThatThrowsFailsOnlyThePeek(Windows windows) {
        var job = Job.over(PATIENT).keyBy(Event::key).window(windows).aggregate(new NotNegative());
        var events = List.of(Event.of("a", 1, -5), Event.of("a", 1, 6));
        Pipeline<Event> pipeline = Pipeline.builder(job).start(out::add);
        pipeline.push(events.get(0));

        assertThatThrownBy(() -> pipeline.peek(job)).isInstanceOf(ArithmeticException.class);
        pipeline.push(events.get(1));
        pipeline.finish();
        assertThat(out).isNotEmpty().isEqualTo(Pipeline.builder(job).run(events));
    }

    @ParameterizedTest
    @MethodSource(ALL_KINDS)
    void afterARestoreForgetsTheWatermarkAPeekShowsWhatWillFire(Windows windows) {
        long future = 1L << 42;
        Pipeline<Event> before = Pipeline.builder(sums(ASCENDING, windows)).start(result -> {});
        for (long time = future - 4; time < future + 60; time += 5) {
            before.push(Event.of("k" + time % 2, time, time - future));
        }
        var job = sums(new WithMaxFuture(), windows);
        Pipeline<Event> pipeline = Pipeline.builder(job)
                .clock(new ManualClock(Instant.EPOCH))
                .restore(before.snapshot(Map.of()))
                .start(out::add);
        assertThat(pipeline.watermark()).isEqualTo(Long.MIN_VALUE);
        pipeline.push(Event.of("k0", 1, 1));
        pipeline.push(Event.of("k0", future + 57, 1000));

        var all = pipeline.peek(job);
        var ofKey = pipeline.peek(job, "k0");
        pipeline.finish();

        assertThat(out).hasSizeGreaterThan(1).containsExactlyInAnyOrderElementsOf(all);
        assertThat(ofKey)
                .isEqualTo(all.stream().filter(w -> w.key().equals("k0")).toList());
    }

    @ParameterizedTest
    @MethodSource(ALL_KINDS)
    void afterARestoreIntoAChangedJobAPeekShowsWhatWillFire(Windows windows) {
        var windowed = Job.over(PATIENT).keyBy(Event::key).window(windows);
        Pipeline<Event> before = Pipeline.builder(
                        windowed.earlyResults(ofMillis(5)).aggregate(Aggregates.topLong(1, Event::value)))
                .start(result -> {});
        for (long time = 0; time < 150; time += 3) {
            before.push(Event.of("k" + time % 2, time, time % 7));
        }
        var job = windowed.allowedLateness(ofMillis(30)).aggregate(Aggregates.topLong(3, Event::value));
        Pipeline<Event> pipeline = Pipeline.builder(job)
                .keepWhatFits()
                .restore(before.snapshot(Map.of()))
                .start(out::add);
        pipeline.push(Event.of("k0", 141, 9));

        var all = pipeline.peek(job);
        pipeline.finish();

        assertThat(out).hasSizeGreaterThan(1).containsExactlyInAnyOrderElementsOf(all);
    }

    @ParameterizedTest
    @MethodSource(ALL_KINDS)
    void oneKeyCostsTheSameAmongManyKeys(Windows windows) {
        Cost few = costOfOneKey(windows, 2);
        Cost many = costOfOneKey(windows, 3_000);

        assertThat(many.hashes).isPositive().isEqualTo(few.hashes);
        assertThat(many.bytes).isLessThan(few.bytes + 1_000);
    }

    @Test
    void updatesThatWaitInABatchAreShown() {
        var job = sums(PATIENT);
        Pipeline<Event> pipeline = Pipeline.builder(job).start(out::add);
        for (int key = 0; key <= Batch.LARGE_PANE; key++) {
            pipeline.push(Event.of("k" + key, 1, 1));
        }
        pipeline.push(Event.of("k7", 2, 5));

        assertThat(pipeline.peek(job, "k7")).containsExactly(sum("k7", 0, 10, 6));
        assertThat(pipeline.peek(job)).hasSize(Batch.LARGE_PANE + 1);
    }

    @Test
    void aLivePipelineShowsOtherThreadsAWholeEventOrNoneOfIt() {
        var job = sums(PATIENT, Windows.sliding(ofMillis(50), ofMillis(10)));
        try (Pipeline<Event> pipeline =
                Pipeline.builder(job).watermarkInterval(ofMillis(1)).startLive(out::add)) {
            pipeline.push(Event.at(0));
            var pusher = CompletableFuture.runAsync(() -> {
                for (int i = 1; i < 20_000; i++) {
                    pipeline.push(Event.at(i % 10));
                }
            });
            long seen = 0;
            while (seen < 20_000 && !pusher.isCompletedExceptionally()) {
                var windows = pipeline.peek(job, "a");
                long count = windows.get(0).value();
                assertThat(count).isGreaterThanOrEqualTo(seen);
                assertThat(windows).hasSize(5).allMatch(window -> window.value() == count);
                seen = count;
            }
            pusher.join();
        }
    }

    private record Cost(int hashes, long bytes) {}

    private record CountedKey(String name, AtomicInteger hashes) {
        @Override
        public int hashCode() {
            hashes.incrementAndGet();
            return name.hashCode();
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof CountedKey that && name.equals(that.name);
        }
    }

    /** Some of each key's events are behind the watermark, and some far ahead. */
    private static Cost costOfOneKey(Windows windows, int keys) {
        var hashes = new AtomicInteger();
        var job = Job.over(PATIENT)
                .keyBy(event -> new CountedKey(event.key(), hashes))
                .window(windows)
                .aggregate(Aggregates.count());
        Pipeline<Event> pipeline = Pipeline.builder(job).start(result -> {});
        for (long time : new long[] {1, 21, 121}) {
            for (int key = 0; key < keys; key++) {
                pipeline.push(Event.of("k" + key, time, 1));
            }
        }
        var key = new CountedKey("k1", hashes);
        hashes.set(0);
        assertThat(pipeline.peek(job, key)).isNotEmpty();
        return new Cost(hashes.get(), Allocation.bytesOnceWarm(() -> pipeline.peek(job, key)));
    }

    private record NotNegative() implements BoxedSum {
        @Override
        public Long result(Long sum) {
            if (sum < 0) {
                throw new ArithmeticException("The sum is negative");
            }
            return sum;
        }

        @Override
        public boolean mergesInAnyOrder() {
            return true;
        }
    }

    /** It declares a limit, so a restore forgets a watermark from the future. It gives no watermark of its own. */
    private record WithMaxFuture() implements DeclaredStrategy<Event> {
        @Override
        public TimestampAssigner<Event> createTimestampAssigner() {
            return ASCENDING.createTimestampAssigner();
        }

        @Override
        public WatermarkGenerator<Event> createWatermarkGenerator(Context context) {
            return ASCENDING.withSourceWatermarks().createWatermarkGenerator(context);
        }

        @Override
        public Declaration declaration() {
            return Declaration.of(ASCENDING).toBuilder().maxFuture(1_000).build();
        }
    }
}

package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static dev.tidemark.pipeline.Jobs.sum;
import static dev.tidemark.pipeline.Jobs.sums;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.testing.Event;
import dev.tidemark.time.InvalidTimestampException;
import dev.tidemark.time.ManualClock;
import dev.tidemark.time.StreamClock;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** Time that comes from elsewhere than the event: the clock, the source, another pipeline. */
class TimeSourcesTest {
    private final ManualClock clock = new ManualClock(Instant.EPOCH);
    private final List<Object> out = new ArrayList<>();

    @Test
    void processingTimeWindowsFollowThePipelinesClock() {
        Pipeline<Event> pipeline = Pipeline.builder(sums(WatermarkStrategy.forProcessingTime()))
                .clock(clock)
                .start(out::add);
        pipeline.push(Event.at(999));
        clock.advance(ofMillis(9));
        pipeline.tick();
        pipeline.push(Event.at(-999));
        assertThat(out).isEmpty();

        clock.advance(ofMillis(1));
        pipeline.tick();

        assertThat(out).containsExactly(sum("a", 0, 10, 2));
    }

    @Test
    void aClockThatIsSetBackMakesNoProcessingTimeEventLate() {
        AtomicLong now = new AtomicLong(105);
        StreamClock unsteady = new StreamClock() {
            @Override
            public long epochMillis() {
                return now.get();
            }

            @Override
            public long elapsedNanos() {
                return 0;
            }
        };
        Pipeline<Event> pipeline = Pipeline.builder(sums(WatermarkStrategy.forProcessingTime()))
                .clock(unsteady)
                .start(out::add);

        pipeline.push(Event.at(0));
        now.set(5);
        pipeline.push(Event.at(0));
        pipeline.finish();

        assertThat(out).containsExactly(sum("a", 100, 110, 2));
    }

    @Test
    void theSourceMaySupplyTimestampsAndWatermarks() {
        var strategy = WatermarkStrategy.<Event>forRecordTimestamps().withSourceWatermarks();
        Pipeline<Event> pipeline = Pipeline.builder(sums(strategy)).start(out::add);
        pipeline.push(0, Event.at(0), 35);
        pipeline.push(0, Event.at(0), 5);
        pipeline.advanceWatermark(0, 9);
        pipeline.advanceWatermark(0, 3);

        assertThat(out).containsExactly(sum("a", 0, 10, 1));
        assertThat(pipeline.watermark()).isEqualTo(9);
        assertThatThrownBy(() -> pipeline.push(0, Event.at(0), -1))
                .isInstanceOf(InvalidTimestampException.class)
                .hasMessageContaining("-1, which stands for none");
    }

    @Test
    void withAnIntervalTheWatermarkMovesOnlyAtATickThatIsDue() {
        Pipeline<Event> pipeline = Pipeline.builder(sums(ASCENDING))
                .clock(clock)
                .watermarkInterval(ofMillis(200))
                .start(out::add);
        pipeline.push(Event.at(50));
        clock.advance(ofMillis(199));
        pipeline.tick();
        assertThat(pipeline.watermark()).isEqualTo(Long.MIN_VALUE);

        clock.advance(ofMillis(1));
        pipeline.tick();

        assertThat(pipeline.watermark()).isEqualTo(49);
    }

    @Test
    void aBoundCannotBeWrappedAroundAHandWrittenGenerator() {
        var handWritten = ASCENDING.withGenerator(ASCENDING::createWatermarkGenerator);

        assertThatThrownBy(() -> handWritten.withOutOfOrderness(ofSeconds(1)))
                .isInstanceOf(UnsupportedOperationException.class)
                .hasMessageContaining("pass the bound to the generator itself");
    }

    @Test
    void onePipelineFeedsAnotherAndNothingIsLost() {
        WatermarkStrategy<WindowResult<String, Long>> atWindowEnd = WatermarkStrategy.of(result -> result.end() - 1);
        var totals = Job.over(atWindowEnd.withSourceWatermarks())
                .window(Windows.tumbling(ofMillis(100)))
                .aggregate(Aggregates.<WindowResult<String, Long>>sumLong(WindowResult::value));
        List<Long> totalsOut = new ArrayList<>();
        var second = Pipeline.builder(totals).start(result -> totalsOut.add(result.value()));
        Pipeline<Event> first = Pipeline.builder(sums(ASCENDING.withOutOfOrderness(ofMillis(30))))
                .onWatermark(watermark -> second.advanceWatermark(0, watermark))
                .start(second::push);
        Random random = new Random(1);
        long[] expected = new long[11];

        for (int i = 30; i < 1030; i++) {
            int time = i - random.nextInt(30);
            expected[time / 100] += i;
            first.push(Event.of("k" + random.nextInt(9), time, i));
        }
        assertThat(totalsOut).hasSize(9);
        first.finish();

        assertThat(totalsOut).isEqualTo(Arrays.stream(expected).boxed().toList());
        assertThat(second.status().late()).isZero();
    }
}

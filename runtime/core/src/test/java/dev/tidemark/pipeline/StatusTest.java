package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static dev.tidemark.pipeline.Jobs.sums;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.Event;
import dev.tidemark.testing.Run;
import dev.tidemark.time.ManualClock;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class StatusTest {
    private static final long NOON = Instant.parse("2025-06-01T12:00:00Z").toEpochMilli();
    private static final WatermarkStrategy<Event> BOUNDED = ASCENDING.withOutOfOrderness(ofSeconds(5));

    private final ManualClock clock = new ManualClock(Instant.EPOCH);

    @Test
    void itNamesThePartitionThatHoldsTheWatermarkBackAndWhatWouldHelp() {
        Pipeline<Event> pipeline = builder(BOUNDED).partitions(2).start(result -> {});
        pipeline.push(1, Event.at(NOON + 10_000));
        clock.advance(ofSeconds(90));
        pipeline.push(0, Event.at(NOON + 100_000));

        PipelineStatus status = pipeline.status();

        assertThat(status)
                .hasToString("The watermark is 2025-06-01T12:00:04.999Z; the next window is due at"
                        + " 2025-06-01T12:00:59.999Z. Partition 1 holds it back and has been silent for 1m30s; it needs"
                        + " an event at 2025-06-01T12:01:05Z or later. Set idleAfter to stop waiting for a silent"
                        + " partition.");
        assertThat(status.watermark()).isEqualTo(NOON + 4_999);
        assertThat(status.heldBackBy()).hasValue(1);
        assertThat(status.silentFor()).contains(ofSeconds(90));
        assertThat(status.nextDue()).hasValue(NOON + 59_999);
        assertThat(status.helpfulAttribute()).contains("idleAfter");
        assertThat(status.openWindows()).isEqualTo(2);
    }

    @ParameterizedTest
    @MethodSource("dev.tidemark.pipeline.Jobs#allKinds")
    void theFiringTimestampIsTheFirstThatFires(Windows windows) {
        List<Object> out = new ArrayList<>();
        Pipeline<Event> pipeline = Pipeline.builder(sums(BOUNDED, windows)).start(out::add);
        pipeline.push(Event.at(103));
        pipeline.push(Event.at(106));
        long firing = pipeline.status().firingTimestamp().orElseThrow();

        pipeline.push(Event.of("b", firing - 1, 1));
        assertThat(out).isEmpty();
        pipeline.push(Event.of("b", firing, 1));

        assertThat(out).hasSize(1);
    }

    @Test
    void aQuietStreamIsToldOfAdvanceAfter() {
        Pipeline<Event> pipeline = builder(BOUNDED).start(result -> {});
        pipeline.push(Event.at(NOON));

        assertThat(pipeline.status().helpfulAttribute()).contains("advanceAfter");
    }

    @Test
    void aPartitionThatNeverSpokeIsSaidToHaveSentNothing() {
        Pipeline<Event> pipeline = builder(BOUNDED).partitions(3).start(result -> {});
        pipeline.push(0, Event.at(NOON));
        pipeline.push(1, Event.at(NOON));
        clock.advance(ofMinutes(2));

        assertThat(pipeline.status().explanation())
                .startsWith("There is no watermark yet")
                .contains("Partition 2 holds it back and has sent nothing in its 2m", "Set idleAfter");
    }

    @Test
    void aCallerWhoNeverTicksIsToldSo() {
        Pipeline<Event> pipeline =
                builder(BOUNDED).watermarkInterval(ofSeconds(1)).start(result -> {});
        pipeline.push(Event.at(NOON));
        pipeline.push(Event.at(NOON + 600_000));

        assertThat(pipeline.status().explanation()).contains("tick(), which has not run for the last 2 events");
    }

    @Test
    void eachEventIsCountedExactlyOnce() {
        var job = Job.over(Jobs.skippingNegatives())
                .filter(event -> !event.marker())
                .window(Windows.sliding(ofMillis(5), ofMillis(10)))
                .aggregate(Aggregates.count());
        Pipeline<Event> pipeline = Pipeline.builder(job)
                .onLate(event -> {})
                .onInvalid((event, problem) -> {})
                .start(result -> {});
        List<Event> kinds = List.of(
                Event.at(101), new Event("a", 101, 1, true), Event.at(107), Event.at(1), Event.of("a", 101, -1));

        for (int kind = 0; kind < kinds.size(); kind++) {
            Collections.nCopies(kind + 1, kinds.get(kind)).forEach(pipeline::push);
        }

        assertThat(pipeline.status())
                .extracting(
                        PipelineStatus::windowed,
                        PipelineStatus::filtered,
                        PipelineStatus::betweenWindows,
                        PipelineStatus::late,
                        PipelineStatus::invalid,
                        PipelineStatus::pushed)
                .containsExactly(1L, 2L, 3L, 4L, 5L, 15L);
    }

    private PipelineBuilder<Event, WindowResult<String, Long>> builder(WatermarkStrategy<Event> strategy) {
        return Pipeline.builder(sums(strategy, Windows.tumbling(ofMinutes(1)))).clock(clock);
    }

    @Test
    void whileACallbackKeepsFailingItIsNamedAndNoAttributeIsAdvised() {
        Run run = new Run(Jobs.sums(Jobs.ASCENDING));
        run.refusing = true;
        run.push(Event.at(1));
        assertThat(run.pipeline.status().explanation()).startsWith("Results wait for onWatermark, which threw.");

        run.refusing = false;
        run.tickAfter(0);
        run.refusing = true;
        run.push(Event.at(10));
        run.restart();
        PipelineStatus status = run.pipeline.status();
        assertThat(status.explanation())
                .isEqualTo("Results wait for the sink, which threw. Items that the next call will offer again: 2.");
        assertThat(status.helpfulAttribute()).isEmpty();
        assertThat(status.nextDue()).hasValue(19);

        run.refusing = false;
        run.tickAfter(0);
        assertThat(run.pipeline.status().helpfulAttribute()).hasValue("advanceAfter");
    }
}

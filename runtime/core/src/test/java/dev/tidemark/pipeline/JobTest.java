package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static dev.tidemark.pipeline.Jobs.TENS;
import static dev.tidemark.pipeline.Jobs.sum;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class JobTest {
    private static final WatermarkStrategy<Event> PATIENT = ASCENDING.withOutOfOrderness(ofMillis(100));

    @Test
    void withoutKeyByAllEventsShareAWindowAndTheKeyIsNull() {
        var job = Job.over(ASCENDING).window(TENS).aggregate(Aggregates.count());

        assertThat(Pipeline.builder(job).run(List.of(Event.of("a", 1, 0), Event.of("b", 2, 0))))
                .containsExactly(WindowResult.of(null, 0, 10, 2L, 0));
    }

    @Test
    void aFilteredEventEntersNoWindowButMovesTheWatermark() {
        var job = Job.over(ASCENDING)
                .filter(event -> !event.marker())
                .filter(event -> event.value() > 0)
                .keyBy(Event::key)
                .window(TENS)
                .aggregate(Aggregates.sumLong(Event::value));
        List<Object> out = new ArrayList<>();
        Pipeline<Event> pipeline = Pipeline.builder(job).start(out::add);

        pipeline.push(Event.of("a", 1, 5));
        pipeline.push(Event.of("a", 2, -3));
        pipeline.push(new Event(null, 10, 7, true));

        assertThat(out).containsExactly(sum("a", 0, 10, 5));
        assertThat(pipeline.status().openWindows()).isZero();
    }

    @Test
    void reduceAndToListSeeEventsInOrderOfArrival() {
        List<Event> events = List.of(Event.of("x", 7, 1), Event.of("y", 5, 1), Event.of("z", 6, 1));
        var windowed = Job.over(PATIENT).window(Windows.sliding(ofMillis(10), ofMillis(5)));
        var joined = windowed.aggregate(Aggregates.<Event>reduce((a, b) -> Event.of(a.key() + b.key(), 0, 0)));

        assertThat(Pipeline.builder(joined).run(events))
                .extracting(result -> result.value().key())
                .containsExactly("xyz", "xyz");
        assertThat(Pipeline.builder(windowed.aggregate(Aggregates.<Event>toList()))
                        .run(events))
                .extracting(WindowResult::value)
                .containsExactly(events, events);
    }

    @Test
    void aResultNeverChangesAfterItWasHandedOut() {
        var job = Job.over(ASCENDING).window(TENS).allowedLateness(ofMillis(50)).aggregate(Aggregates.<Event>toList());

        var results = Pipeline.builder(job).run(List.of(Event.at(1), Event.at(10), Event.at(2)));

        assertThat(results.get(0).value()).containsExactly(Event.at(1));
        assertThat(results.get(1).value()).containsExactly(Event.at(1), Event.at(2));
        assertThatThrownBy(() -> results.get(0).value().clear()).isInstanceOf(UnsupportedOperationException.class);
        assertThat(results).extracting(WindowResult::watermark).containsExactly(9L, 9L, Long.MAX_VALUE);
    }

    @Test
    void aSlidingFloatingPointSumForgetsAHugeOrInfiniteValue() {
        double[] values = {1e300, Double.POSITIVE_INFINITY, Double.NaN, 1, 2};
        var job = Job.over(ASCENDING)
                .window(Windows.sliding(ofMillis(2), ofMillis(1)))
                .aggregate(Aggregates.<Event>sumDouble(event -> values[(int) event.time()]));

        assertThat(Pipeline.builder(job)
                        .run(LongStream.range(0, 5).mapToObj(Event::at).toList()))
                .extracting(WindowResult::value)
                .containsExactly(1e300, Double.POSITIVE_INFINITY, Double.NaN, Double.NaN, 3.0, 2.0);
    }

    @Test
    void aJobOfPlainLambdasSurvivesSerialization() throws Exception {
        var job = Job.over(PATIENT.withIdleness(ofSeconds(5)))
                .filter(event -> event.value() > 0)
                .filter(event -> !event.marker())
                .keyBy(event -> event.key() + "!")
                .window(Windows.calendar(ChronoUnit.DAYS, ZoneId.of("Asia/Tokyo")))
                .aggregate(Aggregates.<Event>mean(event -> (double) event.value()));
        var bytes = new ByteArrayOutputStream();
        try (var out = new ObjectOutputStream(bytes)) {
            out.writeObject(job);
        }
        @SuppressWarnings("unchecked")
        var copy =
                (Job<Event, Object>) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();

        assertThat(Pipeline.builder(copy).run(List.of(Event.of("a", 1, 2), Event.of("a", 2, 0), Event.of("a", 3, 3))))
                .containsExactly(WindowResult.of("a!", -9 * 3_600_000, 15 * 3_600_000, 2.5, 0));
    }

    @Test
    void anExtremeOverlapIsRefusedForAnAggregateThatCannotShareSlices() {
        var windowed = Job.over(ASCENDING).window(Windows.sliding(ofDays(1), ofSeconds(1)));

        assertThatThrownBy(() -> windowed.aggregate(Aggregates.<Event>toList()))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("sliding 1d by 1s", "86400 windows", "longer slide");
    }

    @Test
    void impossibleWindowsAreRefusedWithTheirCause() {
        assertThatThrownBy(() -> Windows.tumbling(Duration.ZERO))
                .hasMessage("The window size must be at least 1 ms, but is 0s");
        assertThatThrownBy(() -> Windows.sliding(ofSeconds(1), ofSeconds(-1)))
                .hasMessage("The window slide must be at least 1 ms, but is -1s");
        assertThatThrownBy(() -> Windows.session(Duration.ofNanos(1500))).hasMessageContaining("whole milliseconds");
        assertThatThrownBy(() -> Windows.tumbling(ofSeconds(Long.MAX_VALUE)))
                .hasMessageContaining("does not fit a long");
        assertThatThrownBy(() -> Windows.calendar(ChronoUnit.HOURS, ZoneOffset.UTC))
                .hasMessageContaining("use Windows.tumbling");
        assertThatThrownBy(() -> Job.over(ASCENDING).window(TENS).allowedLateness(ofMillis(-1)))
                .hasMessage("The allowed lateness must not be negative, but is -1ms");
    }
}

package dev.tidemark.flink;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.annotations.summary.Count;
import dev.tidemark.annotations.summary.Distinct;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A {@code @Distinct} in overlapping windows, where a value that repeats is not kept in every slice. */
class SlidingDistinctTest {
    private static final int SCENARIOS = Integer.getInteger("tidemark.scenarios", 8);
    private static final int EVENTS_IN_PHASE = 250;

    @Summary(Event.class)
    record Before(@Distinct("value") long values) {}

    @Summary(Event.class)
    record After(
            @Distinct(value = "value", where = "marker") long marked,
            @Count long events,
            @Distinct("value") long values) {}

    private final Set<Firing> firings = EnumSet.noneOf(Firing.class);

    /** The job gains two figures at its first restore, and has rows with and without them at its second. */
    @Test
    void bothEnginesCountTheValuesOfEachWindowThroughRestoresAndNewFigures() throws Exception {
        for (int seed = 0; seed < SCENARIOS; seed++) {
            play(seed);
        }
        assertThat(firings).containsExactlyInAnyOrder(Firing.values());
    }

    private void play(int seed) throws Exception {
        Random random = new Random(new Random(seed).nextLong());
        // With an overlap or a lateness of over a hundred slices, a key has pages.
        int slide = 2 + random.nextInt(3);
        int size = seed % 4 == 3 ? 300 + random.nextInt(150) : 20 + random.nextInt(80);
        int lateness = List.of(0, 25, 400).get(seed % 3);
        int values = seed % 2 == 0 ? 40 : 1 + random.nextInt(25);
        var windowed = windows(size, slide).allowedLateness(ofMillis(lateness));
        windowed = random.nextBoolean() ? windowed : windowed.earlyResults(ofMillis(40));
        List<Event> events = new ArrayList<>();
        List<WindowResult<?, ?>> results = new ArrayList<>();
        Pipeline<Event> pipeline = null;
        OperatorHarness.Checkpoint checkpoint = null;
        long watermark = 0;
        for (int phase = 0; phase < 3; phase++) {
            Aggregate<Event, ?, ?> aggregate = phase == 0
                    ? SlidingDistinctTest_BeforeAggregate.create()
                    : SlidingDistinctTest_AfterAggregate.create();
            var job = windowed.aggregate(aggregate);
            var builder = Pipeline.builder(job).keepWhatFits().onLate(late -> {});
            pipeline = (pipeline == null ? builder : builder.restore(pipeline.snapshot(Map.of()))).start(results::add);
            var flink = OperatorHarness.of(job, FlinkJobBuilder::keepWhatFits);
            flink.cluster.settings.setString("state.backend.type", seed % 8 == 4 ? "rocksdb" : "hashmap");
            try {
                flink.start(1, 1, checkpoint);
                for (int i = 0; i < EVENTS_IN_PHASE; i++) {
                    long time = watermark + 1 + random.nextInt(15) - (random.nextInt(25) == 0 ? random.nextInt(90) : 0);
                    Event event = new Event("k", time, random.nextInt(values), random.nextBoolean());
                    events.add(event);
                    watermark += random.nextInt(3) == 0 ? random.nextInt(seed % 4 == 3 ? 8 : 4) : 0;
                    pipeline.push(event);
                    pipeline.advanceWatermark(0, watermark);
                    flink.event(0, new StreamRecord<>(event, time));
                    flink.watermark(0, watermark);
                    List<WindowResult<?, ?>> onFlink = new ArrayList<>();
                    flink.takeResults().forEach(result -> onFlink.add(result.getValue()));
                    assertThat(onFlink).as("seed %d", seed).hasSameSizeAs(results);
                    results.addAll(onFlink);
                    results.forEach(result -> check(result, events, seed));
                    results.clear();
                }
                checkpoint = flink.checkpoint();
            } finally {
                flink.close();
            }
        }
    }

    private void check(WindowResult<?, ?> result, List<Event> events, int seed) {
        Predicate<Event> inWindow = event -> event.time() >= result.start() && event.time() < result.end();
        long values = distinct(events, inWindow);
        Object expected = new Before(values);
        if (events.size() > EVENTS_IN_PHASE) {
            List<Event> since = events.subList(EVENTS_IN_PHASE, events.size());
            expected = new After(
                    distinct(since, inWindow.and(Event::marker)),
                    since.stream().filter(inWindow).count(),
                    values);
        }
        assertThat(result.value()).as("seed %d, %s", seed, result).isEqualTo(expected);
        firings.add(result.firing());
    }

    private static long distinct(List<Event> events, Predicate<Event> counted) {
        return events.stream().filter(counted).map(Event::value).distinct().count();
    }

    /** Each of 100 values comes in every {@code period}th slice. A checkpoint has 8 bytes for each that it holds. */
    @ParameterizedTest
    @CsvSource({"60, 0, 1", "60, 20, 1", "300, 0, 1", "300, 0, 25"})
    void theStateDoesNotHaveAValueForEachSlice(int overlap, int lateness, int period) throws Exception {
        long withOneValue = checkpointSize(overlap, lateness, period, 1);
        assertThat(checkpointSize(overlap, lateness, period, 100) - withOneValue)
                .isBetween(90L * Long.BYTES, 5 * 100L * Long.BYTES);
    }

    private static long checkpointSize(int overlap, int lateness, int period, int values) throws Exception {
        var job = windows(overlap, 1)
                .allowedLateness(ofMillis(lateness))
                .aggregate(SlidingDistinctTest_BeforeAggregate.create());
        var flink = OperatorHarness.of(job, builder -> {}).start(1, 1, null);
        try {
            for (int time = 0; time < overlap + 100; time++) {
                for (int value = time % period; value < 100; value += period) {
                    flink.event(0, new StreamRecord<>(Event.of("k", time, value % values), time));
                }
                flink.watermark(0, time);
            }
            return flink.checkpoint().keyed().get(0).getManagedKeyedState().getStateSize();
        } finally {
            flink.close();
        }
    }

    private static Job.Windowed<Event, String> windows(int size, int slide) {
        return Job.over(WatermarkStrategy.<Event>of(Event::time).withSourceWatermarks())
                .keyBy(Event::key)
                .window(Windows.sliding(ofMillis(size), ofMillis(slide)));
    }
}

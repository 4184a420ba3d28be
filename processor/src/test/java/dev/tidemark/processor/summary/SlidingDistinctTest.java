package dev.tidemark.processor.summary;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.processor.testing.Summaries;
import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.DeclaredStrategy;
import dev.tidemark.spi.Row;
import dev.tidemark.spi.RowFold;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.Run;
import dev.tidemark.testing.StoredRuns;
import dev.tidemark.testing.StoredRuns.Stored;
import dev.tidemark.time.ManualClock;
import dev.tidemark.time.TimestampAssigner;
import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A {@code @Distinct} in overlapping windows, which share their values. */
class SlidingDistinctTest {
    private static final int JOBS = Integer.getInteger("tidemark.scenarios", 40);

    private static final WatermarkStrategy<Event> BOUNDED =
            WatermarkStrategy.of(Event::time).withOutOfOrderness(ofMillis(20));

    private static final Compiled COMPILED = new Javac()
            .alsoOnClassPath(Javac.locationOf(Event.class))
            .run(List.of("""
                    import dev.tidemark.testing.Event;
                    @Summary(Event.class) record Mixed(@Distinct("value") long values, @Sum("share") double shares,
                            @Distinct(value = "bytes", where = "marker") long marked, @Last("key") String key,
                            @Percentile(value = "value", at = 50) double median, @Distinct("value") long again) {
                        static double share(Event event) { return event.value() / 7.0; }
                        static byte[] bytes(Event event) { return new byte[] {(byte) event.value()}; } }""", """
                    import dev.tidemark.testing.Event;
                    @Summary(Event.class) record Values(@Distinct("value") long values) {}""", """
                    import dev.tidemark.testing.Event;
                    @Summary(Event.class) record Events(@Distinct("self") long events) {
                        static Event self(Event event) { return event; } }"""))
            .succeeded();

    /** Bounded disorder, declared with a {@code maxFuture}. */
    private record Guarded() implements DeclaredStrategy<Event> {
        @Override
        public TimestampAssigner<Event> createTimestampAssigner() {
            return BOUNDED.createTimestampAssigner();
        }

        @Override
        public WatermarkGenerator<Event> createWatermarkGenerator(Context context) {
            return BOUNDED.createWatermarkGenerator(context);
        }

        @Override
        public Declaration declaration() {
            return Declaration.of(BOUNDED).toBuilder().maxFuture(30_000).build();
        }
    }

    /** The same summary under other lines, so that the runtime finds no {@code @Distinct} in it and merges whole sets. */
    private static final class WholeSets extends RowFold<Object, Object> implements Aggregate<Object, Row, Object> {
        private static final long serialVersionUID = 1L;

        private final RowFold<Object, Object> fold;

        WholeSets(RowFold<Object, Object> fold) {
            super(fold.numberCount(), fold.objectCount());
            this.fold = fold;
        }

        @Override
        public void read(Object event, long time, long[] numbers, Object[] objects) {
            fold.read(event, time, numbers, objects);
        }

        @Override
        public void merge(long[] a, int at, Object[] b, int bt, long[] c, int ct, Object[] d, int dt) {
            fold.merge(a, at, b, bt, c, ct, d, dt);
        }

        @Override
        public Object result(long[] numbers, int at, Object[] objects, int objectsAt) {
            return fold.result(numbers, at, objects, objectsAt);
        }

        @Override
        public List<String> figures() {
            return List.of("whole sets");
        }

        @Override
        public Class<? extends Record> objectTypes() {
            return fold.objectTypes();
        }

        @Override
        public Row.Bag bag(int column, List<Object> values, long[] numbers) {
            return fold.bag(column, values, numbers);
        }
    }

    @Test
    @SuppressWarnings("unchecked")
    void itGivesWhatMergingWholeSetsGivesWithAnyOptionsAndRestarts() {
        var mixed = Summaries.aggregate(COMPILED, "Mixed");
        var wholeSets = new WholeSets((RowFold<Object, Object>) mixed);
        List<String> all = new ArrayList<>();
        for (int seed = 0; seed < JOBS; seed++) {
            List<String> trace = play(mixed, seed);
            assertThat(trace).as("seed %d", seed).isEqualTo(play(wholeSets, seed));
            all.addAll(trace);
        }
        for (String kind : List.of(" EARLY at", " LATE at", "peeked", "went back")) {
            assertThat(all).as(kind).anyMatch(line -> line.contains(kind));
        }
    }

    private static List<String> play(Aggregate<Object, ?, Object> aggregate, int seed) {
        Random random = new Random(new Random(seed).nextLong());
        int slide = 1 + random.nextInt(8);
        var windowed = Job.over(new Guarded())
                .keyBy(Event::key)
                .window(Windows.sliding(ofMillis(slide + 1 + random.nextInt(50)), ofMillis(slide)))
                .allowedLateness(ofMillis(random.nextInt(3) == 0 ? 0 : random.nextInt(120)));
        windowed = random.nextBoolean() ? windowed : windowed.earlyResults(ofMillis(1 + random.nextInt(30)));
        Job<Event, WindowResult<String, Object>> job = random.nextBoolean()
                ? windowed.aggregate(aggregate)
                : windowed.aggregate(aggregate, Gaps.value("none", ofMillis(20)));
        Run run = new Run(job);
        int values = 1 + random.nextInt(80);
        long now = 0;
        for (int i = 0; i < 400; i++) {
            now += random.nextInt(random.nextInt(60) == 0 ? 90 : 3);
            long time = now - random.nextInt(random.nextInt(8) == 0 ? 120 : 12);
            // Values come in bursts, so that tables also shrink.
            long value = random.nextInt(i / 100 % 2 == 0 ? values : 3);
            run.push(new Event("k" + random.nextInt(5) / 4, time, value, random.nextInt(3) == 0));
            int choice = random.nextInt(400);
            if (choice < 8) {
                run.trace.add("peeked " + run.pipeline.peek(job));
            } else if (choice < 12) {
                run.restart();
            } else if (choice == 12) {
                forgetWatermark(run);
            }
        }
        run.pipeline.finish();
        return run.trace;
    }

    /** A restore forgets a watermark that is more than {@code maxFuture} ahead of the clock. */
    private static void forgetWatermark(Run run) {
        long before = run.pipeline.status().watermark();
        run.clock = new ManualClock(Instant.ofEpochMilli(-60_000));
        run.restart();
        run.trace.add(run.pipeline.status().watermark() < before ? "went back" : "stayed");
        run.clock = new ManualClock(Instant.ofEpochMilli(60_000));
        run.restart();
    }

    @Test
    void aSnapshotHasEachValueOfAKeyOnce() {
        assertThat(snapshotAfter(Windows.sliding(ofMillis(600), ofMillis(10))).size())
                .isLessThan(
                        2 * snapshotAfter(Windows.tumbling(ofMillis(10_000))).size());
    }

    private static Snapshot snapshotAfter(Windows windows) {
        Run run = new Run(keyed().window(windows).aggregate(Summaries.aggregate(COMPILED, "Values")));
        for (int i = 0; i < 13_000; i++) {
            run.push(Event.of("k", i / 10, i % 5_000));
        }
        return run.pipeline.snapshot(Map.of());
    }

    @Test
    void valuesThatHaveLeftAllWindowsAreReleased() {
        var job = keyed().window(Windows.sliding(ofMillis(50), ofMillis(5)))
                .allowedLateness(ofMillis(50))
                .aggregate(Summaries.aggregate(COMPILED, "Events"));
        Pipeline<Event> pipeline = Pipeline.builder(job).start(result -> {});
        List<WeakReference<Event>> pushed = new ArrayList<>();
        for (int i = 0; i < 2_000; i++) {
            Event event = Event.of("k", i, i);
            pushed.add(new WeakReference<>(event));
            pipeline.push(event);
        }
        System.gc();
        assertThat(pushed.stream().filter(event -> event.get() != null).count()).isBetween(100L, 200L);
        pipeline.finish();
    }

    @Test
    void aKeptSnapshotGoesOnAsIfUnbroken() throws IOException {
        var job = keyed().window(Windows.sliding(ofMillis(60), ofMillis(10)))
                .allowedLateness(ofMillis(25))
                .aggregate(Summaries.aggregate(COMPILED, "Mixed"));
        StoredRuns.assertEachGoesOnAsIfUnbroken(
                Path.of("src/test/resources/latest-slices.snapshots"),
                List.of(new Stored("sliding", () -> StoredRuns.play(new Run(job), 0, 40))));
    }

    private static Job.Keyed<Event, String> keyed() {
        return Job.over(BOUNDED).keyBy(Event::key);
    }
}

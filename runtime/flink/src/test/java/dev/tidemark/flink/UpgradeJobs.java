package dev.tidemark.flink;

import static java.time.Duration.ofMillis;

import dev.tidemark.annotations.summary.StdDev;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.pipeline.Job;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.watermark.WatermarkOutput;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.serialization.SimpleStringEncoder;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.connector.file.sink.FileSink;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;

/** The jobs of the kept savepoints that {@link UpgradeTest} restores. Releases ran this code, so it may not change. */
public final class UpgradeJobs {
    /** Only a marker moves the watermark, to its own time. */
    public static final WatermarkStrategy<Event> STRATEGY =
            WatermarkStrategy.<Event>of(Event::time).withGenerator(context -> new Markers());

    /** The first window fires before the savepoint, and the second is open. */
    static final List<Event> BEFORE_THE_SINK = List.of(Event.at(1), Event.at(2), new Event("a", 11, 1, true));

    /** Some 400 slices or sessions of one key. The watermark stops at 2,000, in a gap after an even value. */
    static final List<Event> LONG_HISTORY = LongStream.range(0, 400)
            .filter(i -> i < 199 || i > 202 || i == 200)
            .mapToObj(i -> new Event(i == 200 ? "b" : "a", 10 * i, i, i <= 200))
            .toList();

    private UpgradeJobs() {}

    /** Writes a savepoint of "sink", "long" or "format-3" to a new folder, with the release that is on the class path. */
    public static void main(String[] args) throws Exception {
        StreamExecutionEnvironment environment = environment("hashmap");
        boolean sink = args[0].equals("sink");
        Source source = new Source(environment, sink ? BEFORE_THE_SINK : LONG_HISTORY, /* ends= */ false);
        Path scratch = Files.createTempDirectory("tidemark");
        if (sink) {
            addCountsWithASink(source.events, scratch);
        } else {
            addLongJobs(source.events, args[0].equals("format-3"));
        }
        Files.copy(
                source.savepoint(null, scratch).resolve("_metadata"),
                Files.createDirectories(Path.of(args[1])).resolve("_metadata"));
        System.exit(0);
    }

    /** A list of events, and the runs of a job that reads it. */
    public static final class Source {
        public final DataStream<Event> events;

        private final Queue<Event> read;
        private final int size;

        public Source(StreamExecutionEnvironment environment, List<Event> list, boolean ends) {
            events = ends
                    ? ListSource.of(environment, list, Event.class, STRATEGY)
                    : ListSource.unending(environment, list, Event.class, STRATEGY);
            read = InThisJvm.collect(events);
            size = list.size();
        }

        /** Returns a savepoint after the last event. The job starts from another unless that is null. */
        public Path savepoint(Path from, Path folder) throws Exception {
            try (var job = LocalFlink.start(events.getExecutionEnvironment(), from)) {
                job.await("all events", () -> read.size() == size);
                return job.savepoint(folder);
            }
        }

        void runFrom(Path savepoint) throws Exception {
            LocalFlink.CLUSTER.executeJobBlocking(LocalFlink.graphOf(events.getExecutionEnvironment(), savepoint));
        }
    }

    public static StreamExecutionEnvironment environment(String backend, String... more) {
        List<String> settings = new ArrayList<>(List.of(
                "state.backend.type", backend,
                "parallelism.default", "1",
                "pipeline.max-parallelism", "8",
                "execution.checkpointing.interval", "1000 d",
                "execution.checkpointing.data-inline-threshold", "1 mb"));
        settings.addAll(List.of(more));
        return LocalFlink.environment(settings.toArray(String[]::new));
    }

    /** Counts, and behind them an operator with state and a sink, neither of which has a uid. */
    static void addCountsWithASink(DataStream<Event> events, Path folder) {
        var counts = Job.over(STRATEGY)
                .keyBy(Event::key)
                .window(Windows.tumbling(ofMillis(10)))
                .aggregate(Aggregates.count());
        TidemarkFlink.run(counts, events)
                .keyBy(WindowResult::key, Types.STRING)
                .flatMap(new Pairs())
                .sinkTo(FileSink.<String>forRowFormat(
                                new org.apache.flink.core.fs.Path(folder.toUri()), new SimpleStringEncoder<>())
                        .build());
    }

    /** Returns jobs whose keys have long timelines, by uid. */
    static Map<String, Job<Event, ?>> longJobs(boolean ofFormat3) {
        var keyed = Job.over(STRATEGY).keyBy(Event::key);
        var sum = Aggregates.sumLong(Event::value);
        Map<String, Job<Event, ?>> jobs = new TreeMap<>();
        jobs.put(
                "sliding",
                keyed.window(Windows.sliding(ofMillis(1_500), ofMillis(10)))
                        .allowedLateness(ofMillis(300))
                        .aggregate(sum));
        jobs.put(
                "sessions",
                keyed.window(Windows.session(ofMillis(6)))
                        .allowedLateness(ofMillis(1_500))
                        .aggregate(sum));
        var tens = Windows.tumbling(ofMillis(10));
        jobs.put(
                "chain",
                keyed.window(tens)
                        .aggregate(sum)
                        .then(sums ->
                                sums.window(Windows.tumbling(ofMillis(700))).aggregate(Aggregates.count())));
        if (ofFormat3) {
            var seconds = keyed.window(Windows.sliding(ofMillis(1_000), ofMillis(500)));
            jobs.put("origins", seconds.aggregate(UpgradeJobs_SpreadAggregate.create()));
            jobs.put("topLong", seconds.aggregate(Aggregates.<Event>topLong(1, Spread::nanos)));
            jobs.put(
                    "nulls",
                    keyed.window(tens)
                            .aggregate(new RandomJobs.OddSum(true), Gaps.previous(ofMillis(50)))
                            .then(sums ->
                                    sums.window(Windows.tumbling(ofMillis(700))).aggregate(Aggregates.toList())));
        }
        return jobs;
    }

    /** Adds each job with its uid set on the results. */
    static Map<String, Queue<?>> addLongJobs(DataStream<Event> events, boolean ofFormat3) {
        Map<String, Queue<?>> results = new TreeMap<>();
        longJobs(ofFormat3)
                .forEach((uid, job) -> results.put(
                        uid, InThisJvm.collect(TidemarkFlink.run(job, events).uid(uid))));
        return results;
    }

    @Summary(Event.class)
    record Spread(@StdDev("nanos") double spread) {
        static long nanos(Event event) {
            return 1_750_000_000_000_000_000L + event.value();
        }

        /** The last digits depend on the parts that it was joined from. */
        @Override
        public String toString() {
            return String.format(Locale.ROOT, "%.3f", spread);
        }
    }

    private static final class Markers implements WatermarkGenerator<Event> {
        @Override
        public void onEvent(Event event, long time, WatermarkOutput output) {
            if (event.marker()) {
                output.emitWatermark(time);
            }
        }

        @Override
        public void onPeriodicEmit(WatermarkOutput output) {}
    }

    /** Gives a line for each result but the first, with the one before. */
    private static final class Pairs extends RichFlatMapFunction<WindowResult<String, Long>, String> {
        private static final long serialVersionUID = 1L;

        @Override
        public void flatMap(WindowResult<String, Long> count, Collector<String> out) throws Exception {
            ValueState<Long> before = getRuntimeContext().getState(new ValueStateDescriptor<>("before", Types.LONG));
            if (before.value() != null) {
                out.collect(before.value() + " then " + count.value());
            }
            before.update(count.value());
        }
    }
}

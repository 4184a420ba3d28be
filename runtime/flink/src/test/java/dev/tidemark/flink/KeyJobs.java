package dev.tidemark.flink;

import dev.tidemark.pipeline.Job;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Counts by keys that hold names in no order. An event's key lists them, as in {@code "ann bob"}. */
final class KeyJobs {
    static final WatermarkStrategy<Event> STRATEGY = WatermarkStrategy.of(Event::time);
    static final TypeInformation<Map<String, Integer>> MAP = Types.MAP(Types.STRING, Types.INT);

    private KeyJobs() {}

    static Map<String, Integer> lengths(Event event) {
        Map<String, Integer> lengths = new LinkedHashMap<>();
        for (String name : event.key().split(" ", -1)) {
            lengths.put(name, name.length());
        }
        return lengths;
    }

    static StreamExecutionEnvironment environment(String backend) {
        return LocalFlink.environment(
                backend.equals("BATCH") ? "execution.runtime-mode" : "state.backend.type",
                backend,
                "parallelism.default",
                "1",
                "pipeline.max-parallelism",
                "2",
                "pipeline.generic-types",
                "true",
                "execution.checkpointing.data-inline-threshold",
                "1 mb");
    }

    static List<Event> events(String... keys) {
        return Stream.of(keys).map(key -> Event.of(key, Click.NOON, 1)).toList();
    }

    static <K> Queue<WindowResult<K, Long>> count(
            DataStream<Event> events, Job.KeyFunction<Event, K> key, TypeInformation<?> type) {
        return run(events, key, type, Aggregates.count());
    }

    /** Without the combiner, which would make one record of equal keys and so hide a difference in their bytes. */
    static <K> Queue<WindowResult<K, Long>> countOneByOne(
            DataStream<Event> events, Job.KeyFunction<Event, K> key, TypeInformation<?> type) {
        return run(events, key, type, new Count());
    }

    private static final class Count implements Aggregate<Event, Long, Long> {
        private static final long serialVersionUID = 1L;

        @Override
        public Long create() {
            return 0L;
        }

        @Override
        public Long add(Long count, Event event) {
            return count + 1;
        }

        @Override
        public Long merge(Long first, Long second) {
            return first + second;
        }

        @Override
        public Long result(Long count) {
            return count;
        }
    }

    private static <K> Queue<WindowResult<K, Long>> run(
            DataStream<Event> events,
            Job.KeyFunction<Event, K> key,
            TypeInformation<?> type,
            Aggregate<? super Event, ?, Long> aggregate) {
        var job = Job.over(STRATEGY)
                .keyBy(key)
                .window(Windows.tumbling(Duration.ofMinutes(1)))
                .aggregate(aggregate);
        return InThisJvm.collect(TidemarkFlink.builder(job).keyType(type).run(events));
    }

    /** Counts by {@link #lengths}, from a savepoint if there is one, and takes a savepoint with the window open. */
    static Path save(Path from, String backend, Path folder, String... keys) throws Exception {
        StreamExecutionEnvironment environment = environment(backend);
        DataStream<Event> events = ListSource.unending(environment, events(keys), Event.class, STRATEGY);
        Queue<Event> read = InThisJvm.collect(events);
        count(events, KeyJobs::lengths, MAP);
        JobGraph graph = graph(environment, from);
        LocalFlink.CLUSTER.runDetached(graph);
        List<String> written = new ArrayList<>();
        try (var job = new LocalFlink.Running(graph.getJobID())) {
            job.await("all events", () -> read.size() == keys.length);
            job.await(
                    "a savepoint",
                    () -> LocalFlink.CLUSTER
                            .triggerSavepoint(job.id(), folder.toUri().toString(), false, SavepointFormatType.CANONICAL)
                            .handle((path, refusal) -> refusal == null && written.add(path))
                            .get());
        }
        return Path.of(URI.create(written.get(0)));
    }

    /** Goes on from a savepoint to the end, and returns the counts. */
    static List<Long> finish(Path from, String backend, String... keys) throws Exception {
        StreamExecutionEnvironment environment = environment(backend);
        DataStream<Event> events = ListSource.of(environment, events(keys), Event.class, STRATEGY);
        InThisJvm.collect(events);
        var results = count(events, KeyJobs::lengths, MAP);
        LocalFlink.CLUSTER.executeJobBlocking(graph(environment, from));
        return results.stream().map(WindowResult::value).sorted().toList();
    }

    private static JobGraph graph(StreamExecutionEnvironment environment, Path savepoint) {
        JobGraph graph = LocalFlink.graphOf(environment);
        if (savepoint != null) {
            graph.setSavepointRestoreSettings(
                    SavepointRestoreSettings.forPath(savepoint.toUri().toString(), false));
        }
        return graph;
    }
}

package dev.tidemark.benchmarks;

import static java.time.Duration.ofSeconds;

import dev.tidemark.benchmarks.TextFormat.LocalLine;
import dev.tidemark.flink.TidemarkFlink;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.flink.api.common.eventtime.SerializableTimestampAssigner;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.functions.ReduceFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * A whole Flink job on a running local cluster at parallelism 1, from its start to its end. Only the strategy differs: the
 * generated one, or the lambda that people write.
 */
@State(Scope.Benchmark)
public class FlinkJobBenchmark {
    static final int EVENTS = 2_000_000;

    private static final DateTimeFormatter FORMATTER = TextFormat.NEW_YORK.formatter();

    /** The job's functions are serialized, so they find the events and leave their results here. */
    private static Tick[] ticks = {};

    private static LocalLine[] lines = {};

    private static final Queue<Object> RESULTS = new ConcurrentLinkedQueue<>();

    private final MiniCluster cluster = new MiniCluster(onLoopback(1));

    @Param("true")
    public boolean generated;

    static Table table(Jmh jmh) {
        Table table = new Table("ns per event in a whole Flink job", "Hand-written", "Generated", "Change");
        for (String method : List.of("text", "number")) {
            double byHand = jmh.perEventWarmedLonger(
                            FlinkJobBenchmark.class, method, EVENTS, Map.of("generated", false))
                    .nanos();
            double ours = jmh.perEventWarmedLonger(FlinkJobBenchmark.class, method, EVENTS, Map.of("generated", true))
                    .nanos();
            String time = method.equals("text") ? "`" + TextFormat.PATTERN + "` in New York" : "a `long`";
            table.row(time, byHand, ours, Table.ratio(ours, byHand));
        }
        return table;
    }

    @Setup
    public void start() throws Exception {
        start(EVENTS);
        Jmh.compactHeap();
    }

    @TearDown
    public void stop() throws Exception {
        cluster.close();
    }

    void start(int events) throws Exception {
        cluster.start();
        build(events);
    }

    private static void build(int events) {
        ticks = Tick.stream(events, 1_000);
        lines = TextFormat.localLines(ticks);
    }

    @Benchmark
    public List<Object> text() throws Exception {
        WatermarkStrategy<LocalLine> strategy = generated
                ? TidemarkFlink.watermarks(TextFormat_LocalLineWatermarks.strategy())
                : byHand(
                        ofSeconds(6),
                        (line, unused) ->
                                FORMATTER.parse(line.at(), Instant::from).toEpochMilli());
        return sums(
                source(i -> lines[i.intValue()], LocalLine.class).assignTimestampsAndWatermarks(strategy),
                LocalLine::key,
                (a, b) -> new LocalLine(a.key(), a.value() + b.value(), a.at()));
    }

    @Benchmark
    public List<Object> number() throws Exception {
        WatermarkStrategy<Tick> strategy = generated
                ? TidemarkFlink.watermarks(TickWatermarks.strategy())
                : byHand(ofSeconds(5), (tick, unused) -> tick.time());
        return sums(
                source(i -> ticks[i.intValue()], Tick.class).assignTimestampsAndWatermarks(strategy),
                Tick::key,
                (a, b) -> new Tick(a.key(), a.value() + b.value(), a.time()));
    }

    private static <T> WatermarkStrategy<T> byHand(Duration bound, SerializableTimestampAssigner<T> assigner) {
        return WatermarkStrategy.<T>forBoundedOutOfOrderness(bound).withTimestampAssigner(assigner);
    }

    private static <T> DataStream<T> source(MapFunction<Long, T> event, Class<T> type) {
        Configuration settings = Configuration.fromMap(
                Map.of("parallelism.default", "1", "pipeline.object-reuse", "true", "pipeline.generic-types", "false"));
        return new StreamExecutionEnvironment(settings)
                .fromSequence(0, ticks.length - 1L)
                .map(event)
                .returns(type);
    }

    private <T> List<Object> sums(DataStream<T> events, KeySelector<T, String> key, ReduceFunction<T> add)
            throws Exception {
        RESULTS.clear();
        events.keyBy(key, Types.STRING)
                .window(TumblingEventTimeWindows.of(ofSeconds(10)))
                .reduce(add)
                .filter(result -> RESULTS.add(result));
        cluster.executeJobBlocking(
                events.getExecutionEnvironment().getStreamGraph().getJobGraph());
        return List.copyOf(RESULTS);
    }

    /** Describes a cluster with enough managed memory for RocksDB and for the buffers of Flink SQL. */
    public static MiniClusterConfiguration onLoopback(int slots) {
        Configuration local = Configuration.fromMap(Map.of(
                "rest.bind-address",
                "127.0.0.1",
                "rest.address",
                "127.0.0.1",
                "jobmanager.bind-host",
                "127.0.0.1",
                "taskmanager.bind-host",
                "127.0.0.1",
                "taskmanager.host",
                "127.0.0.1",
                "taskmanager.memory.managed.size",
                "512m"));
        return new MiniClusterConfiguration.Builder()
                .setConfiguration(local)
                .setNumSlotsPerTaskManager(slots)
                .withRandomPorts()
                .build();
    }
}

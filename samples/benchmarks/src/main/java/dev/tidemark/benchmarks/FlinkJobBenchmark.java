package dev.tidemark.benchmarks;

import static java.time.Duration.ofSeconds;

import dev.tidemark.benchmarks.TextFormat.LocalLine;
import dev.tidemark.flink.TidemarkFlink;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.eventtime.SerializableTimestampAssigner;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.functions.ReduceFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.util.CloseableIterator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * A whole Flink job on a local cluster at parallelism 1, from its start to its end. Only the strategy differs: the
 * generated one, or the lambda that people write.
 */
@State(Scope.Benchmark)
public class FlinkJobBenchmark {
    static final int EVENTS = 2_000_000;

    private static final DateTimeFormatter FORMATTER = TextFormat.NEW_YORK.formatter();

    /** The job's functions are serialized, so they find the events here. */
    private static Tick[] ticks = {};

    private static LocalLine[] lines = {};

    @Param("true")
    public boolean generated;

    static Table table(Jmh jmh) {
        Table table = new Table("ns per event in a whole Flink job", "Hand-written", "Generated", "Change");
        for (String method : List.of("text", "number")) {
            double byHand = jmh.perEvent(FlinkJobBenchmark.class, method, EVENTS, Map.of("generated", false))
                    .nanos();
            double ours = jmh.perEvent(FlinkJobBenchmark.class, method, EVENTS, Map.of("generated", true))
                    .nanos();
            String time = method.equals("text") ? "`" + TextFormat.PATTERN + "` in New York" : "a `long`";
            table.row(time, byHand, ours, Table.ratio(ours, byHand));
        }
        return table;
    }

    @Setup
    public void build() {
        build(EVENTS);
        Jmh.compactHeap();
    }

    static void build(int events) {
        ticks = Tick.stream(events, 1_000);
        lines = TextFormat.localLines(ticks);
    }

    @Benchmark
    public List<LocalLine> text() throws Exception {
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
    public List<Tick> number() throws Exception {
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
        Configuration local = Configuration.fromMap(Map.of(
                "rest.bind-address", "127.0.0.1",
                "rest.address", "127.0.0.1",
                "jobmanager.bind-host", "127.0.0.1",
                "taskmanager.bind-host", "127.0.0.1",
                "taskmanager.host", "127.0.0.1",
                "pipeline.object-reuse", "true",
                "pipeline.generic-types", "false"));
        return StreamExecutionEnvironment.createLocalEnvironment(1, local)
                .fromSequence(0, ticks.length - 1L)
                .map(event)
                .returns(type);
    }

    private static <T> List<T> sums(DataStream<T> events, KeySelector<T, String> key, ReduceFunction<T> add)
            throws Exception {
        List<T> results = new ArrayList<>();
        CloseableIterator<T> collected = events.keyBy(key, Types.STRING)
                .window(TumblingEventTimeWindows.of(ofSeconds(10)))
                .reduce(add)
                .executeAndCollect();
        collected.forEachRemaining(results::add);
        return results;
    }
}

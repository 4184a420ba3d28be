package dev.tidemark.flink;

import static java.time.Duration.ofMillis;

import dev.tidemark.pipeline.Job;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.Windows;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamGraphHasherV2;

/** Each kind of job among operators of a user's that have no uid. Releases ran this code, so it may only gain kinds. */
final class GeneratedIdJobs {
    private static final WatermarkStrategy<Event> STRATEGY = WatermarkStrategy.of(Event::time);
    private static final Windows TUMBLING = Windows.tumbling(ofMillis(10));

    private GeneratedIdJobs() {}

    /** Prints the ids of these kinds, with the release that is on the class path. */
    public static void main(String[] kinds) {
        for (String kind : kinds) {
            System.out.println(kind + ", " + ids(kind));
        }
        System.exit(0);
    }

    /** Returns the start of the id that Flink generates for each of the user's operators, from the sources on. */
    static String ids(String kind, String... settings) {
        StreamExecutionEnvironment environment = LocalFlink.environment(settings);
        mine(add(kind, source(environment, 2)));
        StreamGraph graph = environment.getStreamGraph();
        Map<Integer, byte[]> ids = new StreamGraphHasherV2().traverseStreamGraphAndGenerateHashes(graph);
        return graph.getStreamNodes().stream()
                .filter(node -> node.getOperatorName().equals("mine"))
                .sorted((a, b) -> a.getId() - b.getId())
                .map(node -> HexFormat.of().formatHex(ids.get(node.getId()), 0, 4))
                .collect(Collectors.joining(" "));
    }

    private static DataStream<Event> source(StreamExecutionEnvironment environment, int parallelism) {
        return environment
                .fromSequence(0, 1)
                .setParallelism(parallelism)
                .map(Event::at)
                .setParallelism(parallelism)
                .assignTimestampsAndWatermarks(TidemarkFlink.watermarks(STRATEGY))
                .name("mine");
    }

    private static void mine(DataStream<?> stream) {
        stream.map(Object::toString, Types.STRING).name("mine");
    }

    private static DataStream<?> add(String kind, DataStream<Event> events) {
        StreamExecutionEnvironment environment = events.getExecutionEnvironment();
        Job<Event, ?> counts = job("tumbling");
        return switch (kind) {
            case "side outputs" ->
                TidemarkFlink.builder(counts)
                        .onLate(GeneratedIdJobs::mine)
                        .onInvalid(GeneratedIdJobs::mine)
                        .run(events);
            case "uid on the results" ->
                TidemarkFlink.builder(counts)
                        .onInvalid(GeneratedIdJobs::mine)
                        .run(events)
                        .uid("counts");
            case "two jobs" -> {
                mine(TidemarkFlink.run(counts, events).uid("counts"));
                yield TidemarkFlink.run(counts, events);
            }
            case "wide union" -> TidemarkFlink.run(counts, events.union(source(environment, 1)));
            case "narrow union" ->
                TidemarkFlink.run(counts, source(environment, 1).union(events));
            case "rebalance" -> TidemarkFlink.run(counts, events.rebalance());
            case "forward" -> TidemarkFlink.run(counts, events.forward());
            case "dropInvalid" -> TidemarkFlink.dropInvalid(events);
            case "dropInvalid of a union" -> TidemarkFlink.dropInvalid(events.union(source(environment, 1)));
            case "values" ->
                FlinkResults.values(TidemarkFlink.run(
                        Job.over(STRATEGY).keyBy(Event::key).window(TUMBLING).aggregate(Aggregates.count()), events));
            default -> TidemarkFlink.run(job(kind), events);
        };
    }

    private static Job<Event, ?> job(String kind) {
        Job.Keyed<Event, String> keyed = Job.over(STRATEGY).keyBy(Event::key);
        return switch (kind) {
            case "tumbling" -> keyed.window(TUMBLING).aggregate(Aggregates.count());
            case "sliding" ->
                keyed.window(Windows.sliding(ofMillis(10), ofMillis(5))).aggregate(Aggregates.count());
            case "sessions" -> keyed.window(Windows.session(ofMillis(10))).aggregate(Aggregates.count());
            case "calendar" ->
                keyed.window(Windows.calendar(ChronoUnit.DAYS, ZoneOffset.UTC)).aggregate(Aggregates.count());
            case "no key" -> Job.over(STRATEGY).window(TUMBLING).aggregate(Aggregates.count());
            case "toList" -> keyed.window(TUMBLING).aggregate(Aggregates.toList());
            case "process" -> keyed.process(new RandomJobs.Timers());
            case "inOrder" -> keyed.inOrder().process(new RandomJobs.Timers());
            case "early results" ->
                keyed.window(TUMBLING).earlyResults(ofMillis(2)).aggregate(Aggregates.count());
            case "gaps" -> keyed.window(TUMBLING).aggregate(Aggregates.count(), Gaps.value(0L, ofMillis(50)));
            case "chain" ->
                keyed.window(TUMBLING)
                        .aggregate(Aggregates.count())
                        .then(counts -> counts.window(TUMBLING).aggregate(Aggregates.count()));
            default -> throw new IllegalArgumentException("There is no job called " + kind);
        };
    }
}

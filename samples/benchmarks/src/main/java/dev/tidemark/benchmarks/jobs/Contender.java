package dev.tidemark.benchmarks.jobs;

import dev.tidemark.benchmarks.Tick;
import dev.tidemark.benchmarks.TickWatermarks;
import dev.tidemark.flink.FlinkJobBuilder;
import dev.tidemark.flink.TidemarkFlink;
import dev.tidemark.pipeline.Job;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import java.util.stream.IntStream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.data.StringData;

/** The ways to write a workload's job. */
public enum Contender {
    TIDEMARK,
    DATASTREAM,
    SQL,
    /** The events and their watermarks, with no windows. */
    SOURCE;

    Object[] keys(FlinkWorkload workload) {
        return IntStream.range(0, workload.keyCount())
                .mapToObj(number -> "key-" + number)
                .map(name -> this == SQL
                        ? StringData.fromBytes(StringData.fromString(name).toBytes())
                        : name)
                .toArray();
    }

    void addJob(Workload workload, StreamExecutionEnvironment environment) {
        switch (this) {
            case TIDEMARK -> addTidemark(workload, environment);
            case DATASTREAM -> DataStreamJob.add(workload, ticks(environment, DataStreamJob.watermarks(workload)));
            case SQL -> SqlJob.add(workload, environment);
            case SOURCE -> Drain.add(ticks(environment, DataStreamJob.watermarks(workload)), Tick::value);
        }
    }

    static DataStream<Tick> ticks(StreamExecutionEnvironment environment, WatermarkStrategy<Tick> watermarks) {
        var source = EventSource.computed((key, value, time) -> new Tick((String) key, value, time));
        return environment.fromSource(source, watermarks, "Ticks", TypeInformation.of(Tick.class));
    }

    private static void addTidemark(Workload workload, StreamExecutionEnvironment environment) {
        DataStream<Tick> ticks = ticks(
                environment,
                workload.sparse
                        ? DataStreamJob.watermarks(workload)
                        : TidemarkFlink.watermarks(TickWatermarks.strategy()));
        if (workload.isSummary()) {
            addTidemark(workload, ticks, FiguresAggregate.create(), Figures::digest);
        } else {
            addTidemark(workload, ticks, Aggregates.sumLong(Tick::value), Long::longValue);
        }
    }

    private static <V> void addTidemark(
            Workload workload, DataStream<Tick> ticks, Aggregate<Tick, ?, V> aggregate, Drain.Digest<V> value) {
        FlinkJobBuilder<Tick, WindowResult<String, V>> job = TidemarkFlink.builder(Job.over(TickWatermarks.strategy())
                .keyBy(Tick::key)
                .window(workload.windows())
                .allowedLateness(workload.lateness)
                .aggregate(aggregate));
        if (workload == Workload.ON_LATE) {
            job.onLate(late -> Drain.add(late, Tick::value));
        }
        Drain.add(
                job.run(ticks),
                result -> Drain.digest(
                        result.key().length(), result.start(), result.end(), value.applyAsLong(result.value())));
    }
}

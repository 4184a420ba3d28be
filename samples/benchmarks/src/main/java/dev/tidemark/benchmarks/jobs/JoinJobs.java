package dev.tidemark.benchmarks.jobs;

import static dev.tidemark.benchmarks.jobs.JoinWorkload.isRight;

import dev.tidemark.benchmarks.Tick;
import dev.tidemark.benchmarks.jobs.JoinWorkload.Kind;
import dev.tidemark.flink.TidemarkFlink;
import java.time.Duration;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.co.ProcessJoinFunction;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.data.RowData;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/** A {@link JoinWorkload} as each contender writes it. */
final class JoinJobs {
    private JoinJobs() {}

    static void add(JoinWorkload workload, Contender contender, StreamExecutionEnvironment environment) {
        if (contender == Contender.SQL) {
            addSql(workload, environment);
            return;
        }
        DataStream<Tick> ticks = Contender.ticks(
                environment,
                CountedWatermarks.<Tick>withBound(workload.bound())
                        .withTimestampAssigner((tick, unused) -> tick.time()));
        if (workload.kind == Kind.ROLLING) {
            Drain.add(
                    TidemarkFlink.run(workload.rolling(), ticks),
                    result -> digest(result.event().time(), result.event().value(), result.value()));
            return;
        }
        DataStream<Tick> left = ticks.filter(tick -> !isRight(tick.value()));
        DataStream<Tick> right = ticks.filter(tick -> isRight(tick.value()));
        if (contender == Contender.TIDEMARK) {
            Drain.add(TidemarkFlink.run(workload.join(), left, right), pair -> digest(pair.left(), pair.right()));
        } else {
            Drain.add(
                    left.keyBy(Tick::key, Types.STRING)
                            .intervalJoin(right.keyBy(Tick::key, Types.STRING))
                            .between(Duration.ZERO, workload.range())
                            .process(new DigestOfPair(), Types.LONG),
                    Long::longValue);
        }
    }

    private static void addSql(JoinWorkload workload, StreamExecutionEnvironment environment) {
        DataStream<RowData> rows = SqlJob.rows(environment, CountedWatermarks.withBound(workload.bound()));
        StreamTableEnvironment tables = StreamTableEnvironment.create(environment);
        Schema timed = Schema.newBuilder().watermark("t", "SOURCE_WATERMARK()").build();
        String range = "INTERVAL '" + workload.range().toSeconds() + "' SECOND";
        String query;
        if (workload.kind == Kind.ROLLING) {
            tables.createTemporaryView("ticks", rows, timed);
            query = "SELECT t, v, SUM(v) OVER (PARTITION BY k ORDER BY t RANGE BETWEEN " + range
                    + " PRECEDING AND CURRENT ROW) FROM ticks";
        } else {
            Schema versioned =
                    Schema.newBuilder().fromSchema(timed).primaryKey("k").build();
            tables.createTemporaryView("l", rows.filter(row -> !isRight(row.getLong(1))), timed);
            tables.createTemporaryView(
                    "r", rows.filter(row -> isRight(row.getLong(1))), workload.kind == Kind.AS_OF ? versioned : timed);
            query = "SELECT l.t, l.v, CAST(r.t AS TIMESTAMP(3)) FROM l "
                    + (workload == JoinWorkload.BETWEEN_OUTER ? "LEFT " : "")
                    + (workload.kind == Kind.AS_OF
                            ? "JOIN r FOR SYSTEM_TIME AS OF l.t ON l.k = r.k"
                            : "JOIN r ON l.k = r.k AND r.t BETWEEN l.t AND l.t + " + range);
        }
        boolean rolling = workload.kind == Kind.ROLLING;
        Drain.add(
                SqlJob.toRows(tables, tables.sqlQuery(query)),
                row -> digest(
                        SqlJob.millis(row, 0),
                        row.getLong(1),
                        rolling ? row.getLong(2) : row.isNullAt(2) ? 0 : SqlJob.millis(row, 2)));
    }

    /** It leaves out the right event's value, since among those of one time the order of two sources would decide. */
    static long digest(@Nullable Tick left, @Nullable Tick right) {
        return left == null ? 0 : digest(left.time(), left.value(), right == null ? 0 : right.time());
    }

    static long digest(long time, long value, long other) {
        return Drain.digest(0, time, other, value);
    }

    private static final class DigestOfPair extends ProcessJoinFunction<Tick, Tick, Long> {
        private static final long serialVersionUID = 1L;

        @Override
        public void processElement(Tick left, Tick right, Context context, Collector<Long> out) {
            out.collect(digest(left, right));
        }
    }
}

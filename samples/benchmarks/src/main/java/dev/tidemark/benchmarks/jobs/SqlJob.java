package dev.tidemark.benchmarks.jobs;

import java.util.Locale;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.data.binary.BinaryStringData;
import org.apache.flink.table.runtime.typeutils.InternalTypeInfo;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.utils.DataTypeUtils;

/** A workload in Flink SQL, with its two-phase window functions. Rows enter and leave in SQL's own type. */
public final class SqlJob {
    private static final RowType TICK = (RowType) DataTypes.ROW(
                    DataTypes.FIELD("k", DataTypes.STRING().notNull()),
                    DataTypes.FIELD("v", DataTypes.BIGINT().notNull()),
                    DataTypes.FIELD("t", DataTypes.TIMESTAMP(3)))
            .getLogicalType();

    private SqlJob() {}

    static DataStream<RowData> rows(StreamExecutionEnvironment environment, WatermarkStrategy<RowData> watermarks) {
        return environment.fromSource(
                EventSource.<RowData>computed(
                        (key, value, time) -> GenericRowData.of(key, value, TimestampData.fromEpochMillis(time))),
                watermarks.withTimestampAssigner((row, unused) -> millis(row, 2)),
                "Ticks",
                InternalTypeInfo.of(TICK));
    }

    public static DataStream<RowData> toRows(StreamTableEnvironment tables, Table results) {
        return tables.toDataStream(
                results,
                DataTypeUtils.toInternalDataType(results.getResolvedSchema().toPhysicalRowDataType()));
    }

    static void add(Workload workload, StreamExecutionEnvironment environment) {
        DataStream<RowData> rows = rows(environment, WatermarkStrategy.forBoundedOutOfOrderness(workload.bound));
        StreamTableEnvironment tables = StreamTableEnvironment.create(environment);
        tables.getConfig().set("table.optimizer.agg-phase-strategy", "TWO_PHASE");
        tables.createTemporaryView(
                "ticks",
                rows,
                Schema.newBuilder().watermark("t", "SOURCE_WATERMARK()").build());
        boolean summary = workload.isSummary();
        Table results = tables.sqlQuery("SELECT k, window_start, window_end, SUM(v)"
                + (summary ? ", COUNT(*), MIN(v), MAX(v), AVG(CAST(v AS DOUBLE))" : "")
                + " FROM TABLE(" + windows(workload) + ") GROUP BY k, window_start, window_end");
        Drain.add(
                toRows(tables, results),
                row -> Drain.digest(
                        ((BinaryStringData) row.getString(0)).getSizeInBytes(),
                        millis(row, 1),
                        millis(row, 2),
                        summary ? figures(row).digest() : row.getLong(3)));
    }

    private static String windows(Workload workload) {
        if (workload.slide == 0) {
            return "SESSION(TABLE ticks PARTITION BY k, DESCRIPTOR(t), " + interval(workload.size) + ")";
        }
        return workload.slide == workload.size
                ? "TUMBLE(TABLE ticks, DESCRIPTOR(t), " + interval(workload.size) + ")"
                : "HOP(TABLE ticks, DESCRIPTOR(t), " + interval(workload.slide) + ", " + interval(workload.size) + ")";
    }

    private static String interval(long millis) {
        return String.format(Locale.ROOT, "INTERVAL '%.3f' SECOND", millis / 1000.0);
    }

    public static long millis(RowData row, int field) {
        return row.getTimestamp(field, 3).getMillisecond();
    }

    private static Figures figures(RowData row) {
        return new Figures(row.getLong(4), row.getLong(3), row.getLong(5), row.getLong(6), row.getDouble(7));
    }
}

package dev.tidemark.benchmarks.jobs;

import dev.tidemark.benchmarks.FlinkWindows;
import dev.tidemark.benchmarks.Tick;
import java.time.Duration;
import org.apache.flink.api.common.eventtime.BoundedOutOfOrdernessWatermarks;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.datastream.WindowedStream;
import org.apache.flink.streaming.api.functions.windowing.WindowFunction;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.OutputTag;

/** A workload on Flink's DataStream API, with an accumulator of primitives that is changed in place. */
final class DataStreamJob {
    private DataStreamJob() {}

    static WatermarkStrategy<Tick> watermarks(Workload workload) {
        WatermarkStrategy<Tick> generators = workload.sparse
                ? context -> new OnEveryEvent(workload.bound)
                : WatermarkStrategy.forBoundedOutOfOrderness(workload.bound);
        return generators.withTimestampAssigner((tick, unused) -> tick.time());
    }

    static void add(Workload workload, DataStream<Tick> ticks) {
        OutputTag<Tick> late = new OutputTag<>("late", TypeInformation.of(Tick.class));
        WindowedStream<Tick, String, TimeWindow> windows =
                ticks.keyBy(Tick::key, Types.STRING).window(FlinkWindows.assigner(workload.size, workload.slide));
        windows.allowedLateness(workload.lateness);
        if (workload == Workload.ON_LATE) {
            windows.sideOutputLateData(late);
        }
        WindowFunction<Long, Long, String, TimeWindow> digest = (key, window, values, out) -> out.collect(Drain.digest(
                key.length(),
                window.getStart(),
                window.getEnd(),
                values.iterator().next()));
        SingleOutputStreamOperator<Long> results = windows.aggregate(
                workload.isSummary() ? new Summarize() : new FlinkWindows.Sum(),
                digest,
                PrimitiveArrayTypeInfo.LONG_PRIMITIVE_ARRAY_TYPE_INFO,
                Types.LONG);
        Drain.add(results, Long::longValue);
        if (workload == Workload.ON_LATE) {
            Drain.add(results.getSideOutput(late), Tick::value);
        }
    }

    /** A live stream with seconds between its events has a watermark after each. A benchmark's would have few. */
    private static final class OnEveryEvent extends BoundedOutOfOrdernessWatermarks<Tick> {
        OnEveryEvent(Duration bound) {
            super(bound);
        }

        @Override
        public void onEvent(Tick tick, long time, WatermarkOutput output) {
            super.onEvent(tick, time, output);
            onPeriodicEmit(output);
        }
    }

    /** The accumulator has the count, the sum, the lowest and the highest. */
    private record Summarize() implements AggregateFunction<Tick, long[], Long> {
        @Override
        public long[] createAccumulator() {
            return new long[] {0, 0, Long.MAX_VALUE, Long.MIN_VALUE};
        }

        @Override
        public long[] add(Tick tick, long[] sofar) {
            return fold(sofar, 1, tick.value(), tick.value(), tick.value());
        }

        @Override
        public long[] merge(long[] first, long[] second) {
            return fold(first, second[0], second[1], second[2], second[3]);
        }

        private static long[] fold(long[] into, long count, long sum, long min, long max) {
            into[0] += count;
            into[1] += sum;
            into[2] = Math.min(into[2], min);
            into[3] = Math.max(into[3], max);
            return into;
        }

        @Override
        public Long getResult(long[] all) {
            return new Figures(all[0], all[1], all[2], all[3], (double) all[1] / all[0]).digest();
        }
    }
}

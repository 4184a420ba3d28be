package dev.tidemark.benchmarks;

import static java.time.Duration.ofMillis;

import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.streaming.api.functions.windowing.WindowFunction;
import org.apache.flink.streaming.api.windowing.assigners.EventTimeSessionWindows;
import org.apache.flink.streaming.api.windowing.assigners.SlidingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.assigners.WindowAssigner;
import org.apache.flink.streaming.api.windowing.triggers.EventTimeTrigger;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.streaming.runtime.operators.windowing.WindowOperatorBuilder;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;

/** Flink's window operator alone, in its test harness on the heap backend: no network, serialization or checkpoints. */
public final class FlinkWindows {
    private static final int EVENTS_PER_WATERMARK = 2_000;

    private FlinkWindows() {}

    static void run(Shape shape, Tick[] events, Sink sink) throws Exception {
        push(shape, events, sink, EVENTS_PER_WATERMARK).close();
    }

    /** Takes the events with no watermark, and returns what fires all their windows. */
    static AutoCloseable hold(Shape shape, Tick[] events, Sink sink) throws Exception {
        return push(shape, events, sink, Integer.MAX_VALUE);
    }

    private static AutoCloseable push(Shape shape, Tick[] events, Sink sink, int eventsPerWatermark) throws Exception {
        KeySelector<Tick, String> key = Tick::key;
        // The results go straight to the sink, since the harness would copy and keep them.
        WindowFunction<Long, Void, String, TimeWindow> deliver = (name, window, sums, out) -> sink.accept(
                name, window.getStart(), window.getEnd(), sums.iterator().next());
        var operator = new WindowOperatorBuilder<>(
                        assigner(shape.size, shape.slide),
                        EventTimeTrigger.create(),
                        new ExecutionConfig(),
                        TypeInformation.of(Tick.class),
                        key,
                        Types.STRING)
                .aggregate(new Sum(), deliver, PrimitiveArrayTypeInfo.LONG_PRIMITIVE_ARRAY_TYPE_INFO);
        var harness = new KeyedOneInputStreamOperatorTestHarness<>(operator, key, Types.STRING);
        harness.open();
        StreamRecord<Tick> envelope = new StreamRecord<>(events[0]);
        long highest = Long.MIN_VALUE;
        int untilWatermark = eventsPerWatermark;
        for (Tick event : events) {
            harness.processElement(envelope.replace(event, event.time()));
            highest = Math.max(highest, event.time());
            if (--untilWatermark == 0) {
                untilWatermark = eventsPerWatermark;
                harness.processWatermark(highest - Tick.BOUND_MILLIS - 1);
            }
        }
        return () -> {
            harness.processWatermark(Long.MAX_VALUE);
            harness.close();
        };
    }

    /** With a slide of 0, the size is the gap of a session. */
    public static WindowAssigner<Object, TimeWindow> assigner(long size, long slide) {
        if (slide == 0) {
            return EventTimeSessionWindows.withGap(ofMillis(size));
        }
        return size == slide
                ? TumblingEventTimeWindows.of(ofMillis(size))
                : SlidingEventTimeWindows.of(ofMillis(size), ofMillis(slide));
    }

    /** Sums the values in place. */
    public record Sum() implements AggregateFunction<Tick, long[], Long> {
        @Override
        public long[] createAccumulator() {
            return new long[1];
        }

        @Override
        public long[] add(Tick event, long[] sum) {
            sum[0] += event.value();
            return sum;
        }

        @Override
        public Long getResult(long[] sum) {
            return sum[0];
        }

        @Override
        public long[] merge(long[] first, long[] second) {
            first[0] += second[0];
            return first;
        }
    }
}

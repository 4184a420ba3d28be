package dev.tidemark.flink;

import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.testing.Event;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Queue;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.api.transformations.OneInputTransformation;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.io.PushingAsyncDataInput.DataOutput;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.StatusWatermarkValve;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;

/** A keyed operator in Flink's test harness, behind the valve that combines the watermarks of its channels. */
public final class KeyedSubtask<R> {
    public final KeyedOneInputStreamOperatorTestHarness<StableKey, Object, R> flink;

    private final DataOutput<?> behindValve;
    private StatusWatermarkValve valve;
    private long watermark = Long.MIN_VALUE;

    @SuppressWarnings("unchecked")
    public KeyedSubtask(
            HarnessCluster cluster,
            OneInputTransformation<Object, R> step,
            int index,
            int parallelism,
            int channels,
            List<OperatorSubtaskState> from)
            throws Exception {
        flink = new KeyedOneInputStreamOperatorTestHarness<>(
                HarnessCluster.copy(OperatorHarness.operatorOf(step)),
                (KeySelector<Object, StableKey>) step.getStateKeySelector(),
                (TypeInformation<StableKey>) step.getStateKeyType(),
                cluster.environment(index, parallelism));
        cluster.open(flink, HarnessCluster.serializer(step.getOutputType()), index, parallelism, from);
        reconnect(channels);
        // A proxy, since the interface has other methods in each version of Flink.
        behindValve = (DataOutput<?>) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {DataOutput.class}, (proxy, method, arguments) -> {
                    if (arguments[0] instanceof Watermark mark && mark.getTimestamp() > watermark) {
                        watermark = mark.getTimestamp();
                        flink.processWatermark(mark);
                    } else if (arguments[0] instanceof WatermarkStatus status) {
                        flink.getOneInputOperator().processWatermarkStatus(status);
                    }
                    return null;
                });
    }

    /** Has new sources, and goes on from its own watermark. */
    public void reconnect(int channels) {
        valve = new StatusWatermarkValve(channels);
    }

    public void signal(int channel, Object watermarkOrStatus) throws Exception {
        if (watermarkOrStatus instanceof Watermark mark) {
            valve.inputWatermark(mark, channel, behindValve);
        } else {
            valve.inputWatermarkStatus((WatermarkStatus) watermarkOrStatus, channel, behindValve);
        }
    }

    @SuppressWarnings("unchecked")
    public List<StreamRecord<R>> takeResults() {
        List<StreamRecord<R>> results = flink.getOutput().stream()
                .filter(StreamRecord.class::isInstance)
                .map(record -> (StreamRecord<R>) record)
                .toList();
        flink.getOutput().clear();
        return results;
    }

    public List<StreamRecord<Event>> takeLate() {
        Queue<StreamRecord<Event>> records = flink.getSideOutput(OperatorHarness.LATE);
        if (records == null) {
            return List.of();
        }
        List<StreamRecord<Event>> late = List.copyOf(records);
        records.clear();
        return late;
    }
}

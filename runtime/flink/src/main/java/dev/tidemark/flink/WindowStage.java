package dev.tidemark.flink;

import dev.tidemark.flink.internal.combiner.Combiner;
import dev.tidemark.flink.internal.slices.Shipment;
import dev.tidemark.flink.internal.slices.ShipmentSerializer;
import dev.tidemark.flink.internal.slices.WindowStep;
import dev.tidemark.flink.internal.steps.Placement;
import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.flink.internal.types.KeyBytes;
import dev.tidemark.flink.internal.types.StableKeySelector;
import dev.tidemark.flink.internal.windows.CombinedWindows;
import dev.tidemark.flink.internal.windows.FlinksWindows;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.window.WindowResult;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Adds the operators of one window step: a combiner and slices where the aggregate allows, and else Flink's own. */
final class WindowStage {
    /** Savepoints find the combiner's notes by this id. */
    private static final String COMBINER_SUFFIX = "-combiner";

    private static final String NAME = "Tidemark windows";

    private WindowStage() {}

    /** Takes events whose timestamps the windows can represent, and returns the operator that holds the windows. */
    static <T> SingleOutputStreamOperator<WindowResult<?, ?>> apply(
            DataStream<T> timed,
            StableKeySelector<T> key,
            JobPlan.Windowed<T> stage,
            String uid,
            JobTypes types,
            @Nullable OutputTag<T> late) {
        var step = new WindowStep<T>(stage.shape(), stage.lateness(), stage.earlyInterval(), stage.aggregate());
        SerializerConfig config = timed.getExecutionConfig().getSerializerConfig();
        var keyType = StoredTypes.key(types.key());
        var accumulatorType = StoredTypes.accumulator(stage.aggregate(), types.state());
        var resultType = StoredTypes.result(types.key(), types.value());
        var keys = types.key().createSerializer(config);
        var events = timed.getType().createSerializer(config);
        var accumulators = accumulatorType.createSerializer(config);

        SingleOutputStreamOperator<WindowResult<?, ?>> windows;
        if (stage.aggregate().mergesInAnyOrder()) {
            SingleOutputStreamOperator<Shipment<T>> combined = timed.transform(
                            "Tidemark combiner",
                            ShipmentSerializer.type(timed.getType(), types.key(), accumulatorType),
                            new Combiner<>(step, key, keys, events))
                    .uid(uid + COMBINER_SUFFIX);
            // Unchained, the combiner would save nothing.
            Placement.beside(timed, combined);
            var keyWindows = new KeyWindowsSerializer<T>(accumulators.duplicate());
            // A set or map that is read back may be in another order, and would then not find its state.
            var keysAsValues = KeyBytes.holdsSetOrMap(keys) ? null : keyType.createSerializer(config);
            windows = combined.keyBy(new Shipment.Keys<>(key), keyType)
                    .transform(
                            NAME, resultType, CombinedWindows.of(step, accumulators, keyWindows, keysAsValues, late));
        } else {
            var operator = FlinksWindows.of(step, key, keyType.createSerializer(config), events, accumulators, late);
            windows = timed.keyBy(key, keyType).transform(NAME, resultType, operator);
        }
        return key.function() == null ? windows.uid(uid).setParallelism(1) : windows.uid(uid);
    }
}

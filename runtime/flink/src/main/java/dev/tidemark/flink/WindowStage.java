package dev.tidemark.flink;

import dev.tidemark.flink.internal.combiner.Combiner;
import dev.tidemark.flink.internal.operators.Gate;
import dev.tidemark.flink.internal.operators.Placement;
import dev.tidemark.flink.internal.slices.Deployment;
import dev.tidemark.flink.internal.slices.Shipment;
import dev.tidemark.flink.internal.slices.ShipmentSerializer;
import dev.tidemark.flink.internal.slices.WindowStep;
import dev.tidemark.flink.internal.types.Accumulator;
import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.flink.internal.types.KeyBytes;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.flink.internal.types.StableKeySelector;
import dev.tidemark.flink.internal.windows.CombinedWindows;
import dev.tidemark.flink.internal.windows.FlinksWindows;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.window.WindowResult;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Adds the operators of one window step: a combiner and slices where the aggregate allows, and else Flink's own. */
final class WindowStage<T> {
    private final WindowStep<T> step;
    private final StableKeySelector<T> key;
    private final JobTypes types;
    private final SerializerConfig config;
    private final TypeInformation<StableKey> keyType;
    private final TypeInformation<Accumulator> accumulatorType;

    WindowStage(
            JobPlan.Windowed<T> stage,
            StableKeySelector<T> key,
            JobTypes types,
            SerializerConfig config,
            Deployment deployment) {
        this.step =
                new WindowStep<>(stage.shape(), stage.lateness(), stage.earlyInterval(), stage.aggregate(), deployment);
        this.key = key;
        this.types = types;
        this.config = config;
        keyType = StoredTypes.key(types.key());
        accumulatorType = StoredTypes.accumulator(stage.aggregate(), types.state());
    }

    boolean combines() {
        return step.aggregate().mergesInAnyOrder();
    }

    /** Adds the combiner. Without a gate of its own, it takes only events whose times the windows can represent. */
    SingleOutputStreamOperator<Shipment<T>> combine(DataStream<T> stream, @Nullable Gate<T> gate) {
        var keys = types.key().createSerializer(config);
        var events = stream.getType().createSerializer(config);
        Combiner<T> combiner = new Combiner<>(gate, step, key, keys, events);
        var shipments = ShipmentSerializer.type(stream.getType(), types.key(), accumulatorType);
        return Placement.beforeKeyBy(stream, input -> input.transform("Tidemark combiner", shipments, combiner));
    }

    /** Adds the windows behind a combiner. */
    SingleOutputStreamOperator<WindowResult<?, ?>> addCombined(
            DataStream<Shipment<T>> combined, @Nullable OutputTag<T> late) {
        var accumulators = accumulatorType.createSerializer(config);
        var keyWindows = new KeyWindowsSerializer<T>(accumulators.duplicate());
        var pages = new PageSerializer<T>(accumulators.duplicate());
        // A set or map that is read back may be in another order, and would then not find its state.
        var keysAsValues =
                KeyBytes.holdsSetOrMap(types.key().createSerializer(config)) ? null : keyType.createSerializer(config);
        var serializers = new CombinedWindows.Serializers<>(accumulators, keyWindows, pages, keysAsValues);
        return add(combined.keyBy(new Shipment.Keys<>(key), keyType), CombinedWindows.of(step, serializers, late));
    }

    /** Adds Flink's own window operator, for events whose times the windows can represent. */
    SingleOutputStreamOperator<WindowResult<?, ?>> addUncombined(DataStream<T> timed, @Nullable OutputTag<T> late) {
        var events = timed.getType().createSerializer(config);
        var accumulators = accumulatorType.createSerializer(config);
        return add(
                timed.keyBy(key, keyType),
                FlinksWindows.of(step, key, keyType.createSerializer(config), events, accumulators, late));
    }

    private <I> SingleOutputStreamOperator<WindowResult<?, ?>> add(
            KeyedStream<I, StableKey> keyed, OneInputStreamOperator<I, WindowResult<?, ?>> operator) {
        var windows = keyed.transform("Tidemark windows", StoredTypes.result(types.key(), types.value()), operator);
        return key.function() == null ? windows.setParallelism(1) : windows;
    }
}

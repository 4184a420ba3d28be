package dev.tidemark.flink;

import dev.tidemark.flink.internal.operators.EventGate;
import dev.tidemark.flink.internal.operators.ProcessStage;
import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.flink.internal.types.KeyHash;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.flink.internal.types.StableKeySelector;
import dev.tidemark.spi.JobPlan;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.flink.api.common.functions.InvalidTypesException;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * The options of a job on Flink. Every one may be left out. For one thread.
 *
 * @param <T> the event
 * @param <R> the result
 */
public final class FlinkJobBuilder<T, R> {
    /** Savepoints find our state by these ids. */
    private static final String DEFAULT_UID = "tidemark";

    private static final String GATE_SUFFIX = "-gate";

    private final JobPlan<T> plan;
    private @Nullable String uid;
    private @Nullable TypeInformation<?> keyType;
    private @Nullable TypeInformation<?> stateType;
    private @Nullable TypeInformation<?> valueType;
    private @Nullable Consumer<? super DataStream<T>> onLate;
    private @Nullable Consumer<? super DataStream<Tuple2<T, String>>> onInvalid;

    FlinkJobBuilder(JobPlan<T> plan) {
        this.plan = plan;
    }

    /**
     * Sets the id under which savepoints keep the job's state. The stateless operator before it gets the id with {@code
     * -gate} added. The default is {@code tidemark}, then {@code tidemark-2} and so on in the order of the calls, so set
     * it where one Flink job runs several.
     */
    public FlinkJobBuilder<T, R> uid(String uid) {
        if (Objects.requireNonNull(uid, "The uid is null").isBlank()) {
            throw new IllegalArgumentException("The uid is blank");
        }
        this.uid = uid;
        return this;
    }

    /** Gives the type of the key, where it cannot be inferred. */
    public FlinkJobBuilder<T, R> keyType(TypeInformation<?> type) {
        keyType = Objects.requireNonNull(type, "The key type is null");
        return this;
    }

    /** Gives the type of the accumulator of your own aggregate, or of the state of a process. */
    public FlinkJobBuilder<T, R> stateType(TypeInformation<?> type) {
        stateType = Objects.requireNonNull(type, "The state type is null");
        return this;
    }

    /** Gives the type of the value of your own aggregate or reduce function, or of what a process emits. */
    public FlinkJobBuilder<T, R> valueType(TypeInformation<?> type) {
        valueType = Objects.requireNonNull(type, "The value type is null");
        return this;
    }

    /**
     * Receives, once and during {@link #run}, the side output of events that came too late for all their windows. Without
     * it they are counted in Flink's metric {@code numLateRecordsDropped}.
     */
    public FlinkJobBuilder<T, R> onLate(Consumer<? super DataStream<T>> handler) {
        onLate = Objects.requireNonNull(handler, "The onLate handler is null");
        return this;
    }

    /**
     * Receives, once and during {@link #run}, the side output of events that were skipped for their time, each with the
     * reason. With or without it they are counted in the metric {@code tidemark.numSkippedRecords}.
     */
    public FlinkJobBuilder<T, R> onInvalid(Consumer<? super DataStream<Tuple2<T, String>>> handler) {
        onInvalid = Objects.requireNonNull(handler, "The onInvalid handler is null");
        return this;
    }

    /**
     * Adds the job to the stream, as {@link TidemarkFlink#run} does. The operator that it returns holds the state. It has
     * the environment's parallelism, or 1 without {@code keyBy}.
     *
     * @throws InvalidTypesException if a type was not given and cannot be inferred, or only as one that needs Kryo
     */
    @SuppressWarnings("unchecked") // Job pairs its last stage with R.
    public SingleOutputStreamOperator<R> run(DataStream<T> stream) {
        TypeInformation<T> eventType =
                Objects.requireNonNull(stream, "The stream is null").getType();
        // Before anything is added, so that a refusal leaves the environment as it was.
        JobTypes types = JobTypes.of(plan, eventType, keyType, stateType, valueType);
        String id = uid == null ? freeUid(stream.getExecutionEnvironment()) : uid;
        OutputTag<T> late = new OutputTag<>("tidemark-late", eventType);
        OutputTag<Tuple2<T, String>> invalid =
                new OutputTag<>("tidemark-invalid", Types.TUPLE(eventType, Types.STRING));

        SingleOutputStreamOperator<T> passing = EventGate.after(
                        stream, new EventGate<>(plan, onInvalid == null ? null : invalid))
                .name("Tidemark gate")
                .uid(id + GATE_SUFFIX);
        var key = new StableKeySelector<T>(plan.key(), new KeyHash(types.key()));
        SingleOutputStreamOperator<?> results;
        if (plan.stage() instanceof JobPlan.Windowed<T> windowed) {
            results = WindowStage.apply(passing, key, windowed, id, types, onLate == null ? null : late);
        } else {
            KeyedStream<T, StableKey> keyed = passing.keyBy(key, StoredTypes.key(types.key()));
            results = ProcessStage.apply(keyed, (JobPlan.Processed<T>) plan.stage(), types)
                    .uid(id);
            if (plan.key() == null) {
                results.setParallelism(1);
            }
        }
        if (onLate != null) {
            onLate.accept(results.getSideOutput(late));
        }
        if (onInvalid != null) {
            onInvalid.accept(passing.getSideOutput(invalid));
        }
        return (SingleOutputStreamOperator<R>) results;
    }

    private static String freeUid(StreamExecutionEnvironment environment) {
        Set<String> taken = new HashSet<>();
        environment.getTransformations().forEach(step -> taken.add(step.getUid()));
        String id = DEFAULT_UID;
        for (int number = 2; taken.contains(id) || taken.contains(id + GATE_SUFFIX); number++) {
            id = DEFAULT_UID + "-" + number;
        }
        return id;
    }
}

package dev.tidemark.flink;

import dev.tidemark.flink.internal.slices.Deployment;
import dev.tidemark.internal.join.Sides;
import dev.tidemark.internal.step.Signature;
import dev.tidemark.internal.step.Signature.Role;
import dev.tidemark.spi.JobPlan;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.flink.api.common.functions.InvalidTypesException;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.jspecify.annotations.Nullable;

/**
 * The options of a job on Flink. Every one may be left out. For one thread.
 *
 * @param <T> the event
 * @param <R> the result
 */
public final class FlinkJobBuilder<T, R> {
    private final JobPlan<T> plan;
    private final List<Map<Role, TypeInformation<?>>> given = new ArrayList<>();
    private boolean keepWhatFits;
    private @Nullable String uid;
    private @Nullable Consumer<? super DataStream<T>> onLate;
    private @Nullable Consumer<? super DataStream<Tuple2<T, String>>> onInvalid;

    FlinkJobBuilder(JobPlan<T> plan) {
        this.plan = plan;
        for (JobPlan<?> step = plan; step != null; step = step.next()) {
            given.add(new EnumMap<>(Role.class));
        }
    }

    /**
     * Sets the id under which savepoints keep the job's state. It is that of the first step, and the job's other
     * operators add to it, as in {@code -gate} or {@code -step-2}. The default is {@code tidemark}, then {@code
     * tidemark-2} and so on in the order of the calls, so set it where one Flink job runs several.
     */
    public FlinkJobBuilder<T, R> uid(String uid) {
        if (Objects.requireNonNull(uid, "The uid is null").isBlank()) {
            throw new IllegalArgumentException("The uid is blank");
        }
        this.uid = uid;
        return this;
    }

    /**
     * Lets a restore go on although open windows will be incomplete, and log which: a new figure of a summary, or a longer
     * {@code top}, covers the events from then on. Other windows, another aggregate or another type of key need a new
     * {@link #uid}, since Flink cannot empty an operator's keyed state.
     */
    public FlinkJobBuilder<T, R> keepWhatFits() {
        keepWhatFits = true;
        return this;
    }

    /** Gives the type of the first step's key, where it cannot be inferred. */
    public FlinkJobBuilder<T, R> keyType(TypeInformation<?> type) {
        return keyType(1, type);
    }

    /** As {@link #keyType(TypeInformation)}, for one step of a chain. The first is 1, and each {@code then} adds one. */
    public FlinkJobBuilder<T, R> keyType(int step, TypeInformation<?> type) {
        givenFor(step).put(Role.KEY, Objects.requireNonNull(type, "The key type is null"));
        return this;
    }

    /** Gives the type of the accumulator of your own aggregate, or of the state of a process, in the first step. */
    public FlinkJobBuilder<T, R> stateType(TypeInformation<?> type) {
        return stateType(1, type);
    }

    /** As {@link #stateType(TypeInformation)}, for one step of a chain. The first is 1. */
    public FlinkJobBuilder<T, R> stateType(int step, TypeInformation<?> type) {
        givenFor(step).put(Role.STATE, Objects.requireNonNull(type, "The state type is null"));
        return this;
    }

    /**
     * Gives the type of the value of your own aggregate or reduce function, or of what a process emits, in the first
     * step.
     */
    public FlinkJobBuilder<T, R> valueType(TypeInformation<?> type) {
        return valueType(1, type);
    }

    /** As {@link #valueType(TypeInformation)}, for one step of a chain. The first is 1. */
    public FlinkJobBuilder<T, R> valueType(int step, TypeInformation<?> type) {
        givenFor(step).put(Role.VALUE, Objects.requireNonNull(type, "The value type is null"));
        return this;
    }

    private Map<Role, TypeInformation<?>> givenFor(int step) {
        if (step < 1 || step > given.size()) {
            throw new IllegalArgumentException(
                    "The job has no step " + step + "; its steps are numbered from 1, and the last is " + given.size());
        }
        return given.get(step - 1);
    }

    /**
     * Receives, once and during {@link #run}, the side output of events that came too late for the first step: for all
     * their windows, or for a join, a rolling aggregate or {@code inOrder}. Without it they are counted in Flink's metric {@code
     * numLateRecordsDropped}, as is whatever is late in a later step.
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
     * Adds the job to the stream, as {@link TidemarkFlink#run} does. It returns the last step, on which {@code
     * setParallelism} acts. Each step has the environment's parallelism, or 1 without {@code keyBy}.
     *
     * @throws InvalidTypesException if a type was not given and cannot be inferred, or only as one that needs Kryo
     * @throws IllegalArgumentException if the filler of gaps is not of the type of the windows' values, or if the job is a join
     */
    @SuppressWarnings("unchecked") // Job pairs its last stage with R.
    public SingleOutputStreamOperator<R> run(DataStream<T> stream) {
        if (plan.strategy() instanceof Sides<?, ?>) {
            throw new IllegalArgumentException(
                    "The job is a join, so it needs a stream for each side: run(job, leftStream, rightStream)");
        }
        FlinkStep<T> first =
                firstStep(Objects.requireNonNull(stream, "The stream is null").getType(), stream);
        OperatorIds ids = new OperatorIds(uid, stream.getExecutionEnvironment());
        return (SingleOutputStreamOperator<R>) first.addTo(stream, ids, onLate, onInvalid);
    }

    /**
     * As {@link #run(DataStream)}, for a job that starts with a join. Each stream has the timestamps and watermarks of its
     * own side.
     *
     * @throws IllegalArgumentException also if the job is no join, or if a stream's events are not those of its side
     */
    @SuppressWarnings("unchecked") // The events of a join are Either, and Job pairs its last stage with R.
    public SingleOutputStreamOperator<R> run(DataStream<?> left, DataStream<?> right) {
        if (!(plan.strategy() instanceof Sides<?, ?> sides)) {
            throw new IllegalArgumentException(
                    "The job is no join, so it takes one stream. To read two as one, union them.");
        }
        var either = (TypeInformation<T>)
                StoredTypes.either(typeOf(left, sides.left(), "left"), typeOf(right, sides.right(), "right"));
        FlinkStep<T> first = firstStep(either, left);
        OperatorIds ids = new OperatorIds(uid, left.getExecutionEnvironment());
        return (SingleOutputStreamOperator<R>) first.addTo(left, right, either, ids, onLate, onInvalid);
    }

    /** The builder's type variables cannot tie a stream to its side, so this does what the compiler would. */
    private static TypeInformation<?> typeOf(DataStream<?> stream, Sides.Side<?> side, String name) {
        TypeInformation<?> type = Objects.requireNonNull(stream, "The " + name + " stream is null")
                .getType();
        Class<?> wanted = Signature.ofKey(side.key()).declared(Role.EVENT).raw();
        Class<?> found = type.getTypeClass();
        if (!wanted.isAssignableFrom(found) && !found.isAssignableFrom(wanted)) {
            throw new IllegalArgumentException("The " + name + " stream has events of " + found.getName() + ", but the "
                    + name + " side of the join takes " + wanted.getName() + ". Give the left stream first.");
        }
        return type;
    }

    private FlinkStep<T> firstStep(TypeInformation<T> eventType, DataStream<?> stream) {
        var options = new FlinkStep.Options(
                given,
                keepWhatFits,
                stream.getExecutionConfig().getSerializerConfig(),
                new Deployment(plan.strategy()));
        return new FlinkStep<>(plan, eventType, options);
    }
}

package dev.tidemark.flink;

import dev.tidemark.flink.internal.operators.EventGate;
import dev.tidemark.flink.internal.operators.GateOperator;
import dev.tidemark.flink.internal.operators.Placement;
import dev.tidemark.flink.internal.operators.SideGateOperator;
import dev.tidemark.flink.internal.slices.Deployment;
import dev.tidemark.flink.internal.steps.GapOperator;
import dev.tidemark.flink.internal.steps.JobStream;
import dev.tidemark.flink.internal.steps.KeyedStage;
import dev.tidemark.flink.internal.steps.LateResultCounter;
import dev.tidemark.flink.internal.steps.SerializedGaps;
import dev.tidemark.flink.internal.steps.StepGate;
import dev.tidemark.flink.internal.types.EarlierSteps;
import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.flink.internal.types.KeyHash;
import dev.tidemark.flink.internal.types.NestingType;
import dev.tidemark.flink.internal.types.StableKeySelector;
import dev.tidemark.internal.join.Sides;
import dev.tidemark.internal.step.KeyedStep;
import dev.tidemark.internal.step.ProcessLogic;
import dev.tidemark.internal.step.Signature.Role;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.WindowShape;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.flink.api.common.functions.InvalidTypesException;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * One step of a job, with the steps behind it. Making it works out all types and refuses what cannot run, so that a
 * refusal leaves the environment as it was.
 */
final class FlinkStep<T> {
    private static final String GATE = "Tidemark gate";

    /** This step alone and without its gaps, since operators are serialized and a filler need not be serializable. */
    private final JobPlan<T> plan;

    private final int number;
    private final Deployment deployment;
    private final JobTypes types;
    private final TypeInformation<?> resultType;
    private final StableKeySelector<T> key;
    private final @Nullable WindowStage<T> windows;
    private final @Nullable SerializedGaps gaps;
    private final @Nullable FlinkStep<?> next;

    /**
     * What holds for all steps of a job.
     *
     * @param given the types that the user gave, with an entry for each step
     */
    record Options(
            List<Map<Role, TypeInformation<?>>> given,
            boolean keepWhatFits,
            SerializerConfig config,
            Deployment deployment) {}

    FlinkStep(JobPlan<T> whole, TypeInformation<?> event, Options options) {
        this(whole, 1, event, List.of(), options);
    }

    private FlinkStep(
            JobPlan<T> whole, int number, TypeInformation<?> event, List<TypeInformation<?>> earlier, Options options) {
        this.number = number;
        deployment = options.deployment;
        JobPlan.Stage<T> stage = whole.stage();
        Gaps<?> wanted = null;
        if (stage instanceof JobPlan.Windowed<T> windowed) {
            wanted = windowed.gaps();
            stage = new JobPlan.Windowed<T>(
                    windowed.shape(), windowed.lateness(), windowed.aggregate(), windowed.earlyInterval(), null);
        }
        plan = new JobPlan<>(whole.strategy(), whole.filter(), whole.key(), stage);
        List<TypeInformation<?>> sideTypes = whole.strategy() instanceof Sides<?, ?>
                ? List.of(((NestingType<?>) event).part(0), ((NestingType<?>) event).part(1))
                : List.of();
        try {
            EarlierSteps before = number == 1 ? null : new EarlierSteps(number - 1, earlier, StoredTypes::result);
            Map<Role, TypeInformation<?>> given = options.given.get(number - 1);
            types = whole.strategy() instanceof Sides<?, ?> sides
                    ? JobTypes.ofJoin(
                            sides, sideTypes.get(0), given, StoredTypes.joined(sideTypes.get(0), sideTypes.get(1)))
                    : JobTypes.of(plan, event, given, before, options.keepWhatFits);
            key = new StableKeySelector<>(plan.key(), new KeyHash(types.key()));
        } catch (InvalidTypesException e) {
            throw number == 1 ? e : new InvalidTypesException("Step " + number + ": " + e.getMessage(), e.getCause());
        }
        windows = stage instanceof JobPlan.Windowed<T> windowed
                ? new WindowStage<>(windowed, key, types, options.config, deployment)
                : null;
        gaps = wanted == null ? null : new SerializedGaps(wanted, types.value(), options.config);

        List<TypeInformation<?>> known = new ArrayList<>(List.of(types.value(), types.key(), types.state(), event));
        known.addAll(sideTypes);
        known.addAll(earlier);
        if (stage instanceof JobPlan.Windowed<T>) {
            resultType = StoredTypes.result(types.key(), types.value());
        } else {
            resultType =
                    KeyedStep.aggregateOf(stage) == null ? types.value() : StoredTypes.rolling(event, types.value());
        }
        JobPlan<?> following = whole.next();
        next = following == null ? null : new FlinkStep<>(following, number + 1, resultType, known, options);
    }

    /** Adds the gate and all steps, and returns the results of the last. */
    SingleOutputStreamOperator<?> addTo(
            DataStream<T> stream,
            OperatorIds ids,
            @Nullable Consumer<? super DataStream<T>> onLate,
            @Nullable Consumer<? super DataStream<Tuple2<T, String>>> onInvalid) {
        TypeInformation<T> type = stream.getType();
        var invalid = invalidTag(type);
        EventGate<T> gate = new EventGate<>(plan, stream, onInvalid == null ? null : invalid);
        SingleOutputStreamOperator<?> gated;
        SingleOutputStreamOperator<?> results;
        if (ids.ofFirstRelease && windows != null && windows.combines()) {
            var combined = windows.combine(stream, gate);
            gated = combined;
            results = add(late -> windows.addCombined(combined, late), type, ids, onLate);
        } else {
            var passing = Placement.beforeKeyBy(stream, input -> input.transform(GATE, type, new GateOperator<>(gate)));
            gated = passing;
            results = add(late -> addKeyed(passing, ids, late), type, ids, onLate);
        }
        gated.name(GATE).uid(ids.uid(OperatorIds.GATE));
        if (onInvalid != null) {
            onInvalid.accept(gated.getSideOutput(invalid));
        }
        return results;
    }

    /** Adds a gate for each side of a join, and all steps. The sides meet in a union, whose watermark is the lower. */
    SingleOutputStreamOperator<?> addTo(
            DataStream<?> left,
            DataStream<?> right,
            TypeInformation<T> either,
            OperatorIds ids,
            @Nullable Consumer<? super DataStream<T>> onLate,
            @Nullable Consumer<? super DataStream<Tuple2<T, String>>> onInvalid) {
        var invalid = invalidTag(either);
        var lefts = addSideGate(left, /* isLeft= */ true, either, onInvalid == null ? null : invalid)
                .uid(ids.uid(OperatorIds.GATE));
        var rights = addSideGate(right, /* isLeft= */ false, either, onInvalid == null ? null : invalid)
                .uid(ids.uid(OperatorIds.RIGHT_GATE));
        @SuppressWarnings("unchecked") // Flink's union has generic varargs.
        DataStream<Tuple2<Long, T>> both = lefts.union(rights);
        var results = add(late -> keyedStage().addNumbered(both, either, late), either, ids, onLate);
        if (onInvalid != null) {
            @SuppressWarnings("unchecked") // Likewise.
            var skipped = lefts.getSideOutput(invalid).union(rights.getSideOutput(invalid));
            onInvalid.accept(skipped);
        }
        return results;
    }

    @SuppressWarnings("unchecked") // The operator takes any event, and gives a numbered Either.
    private SingleOutputStreamOperator<Tuple2<Long, T>> addSideGate(
            DataStream<?> side,
            boolean isLeft,
            TypeInformation<T> either,
            @Nullable OutputTag<Tuple2<T, String>> invalid) {
        var gate = new SideGateOperator(new EventGate<>(plan, side, invalid), isLeft);
        TypeInformation<?> numbered = KeyedStage.numbered(either);
        SingleOutputStreamOperator<?> gated = Placement.beforeKeyBy(
                (DataStream<Object>) side,
                input -> input.transform(
                        GATE + (isLeft ? ", left" : ", right"), (TypeInformation<Object>) numbered, gate));
        return (SingleOutputStreamOperator<Tuple2<Long, T>>) gated;
    }

    private static <T> OutputTag<Tuple2<T, String>> invalidTag(TypeInformation<T> event) {
        return new OutputTag<>("tidemark-invalid", Types.TUPLE(event, Types.STRING));
    }

    @SuppressWarnings("unchecked") // The types were inferred from this step, or given for it.
    private KeyedStage<T> keyedStage() {
        return new KeyedStage<>(
                (JobPlan.Processed<T>) plan.stage(),
                key,
                StoredTypes.key(types.key()),
                types,
                (TypeInformation<Object>) resultType,
                new StorePageSerializer(),
                deployment);
    }

    /** {@code addKeyed} takes the tag for late events, and adds the operators up to the one with the step's state. */
    private SingleOutputStreamOperator<?> add(
            Function<@Nullable OutputTag<T>, SingleOutputStreamOperator<?>> addKeyed,
            TypeInformation<T> eventType,
            OperatorIds ids,
            @Nullable Consumer<? super DataStream<T>> onLate) {
        OutputTag<T> late = new OutputTag<>("tidemark-late", eventType);
        SingleOutputStreamOperator<?> keyed = ids.assign(suffix(), addKeyed.apply(onLate == null ? null : late));
        List<SingleOutputStreamOperator<?>> operators = gaps == null
                ? List.of(keyed)
                : List.of(keyed, ids.assign(suffix() + OperatorIds.GAPS, addGaps(keyed, gaps)));
        if (number > 1) {
            operators.forEach(each -> each.name(each.getName() + ", step " + number));
        }
        if (onLate != null) {
            onLate.accept(keyed.getSideOutput(late));
        }
        SingleOutputStreamOperator<?> last = operators.get(operators.size() - 1);
        return next == null ? new JobStream<>(last, ids::rename, operators) : next.follow(last, ids);
    }

    private SingleOutputStreamOperator<?> addKeyed(
            DataStream<T> passing, OperatorIds ids, @Nullable OutputTag<T> late) {
        if (windows == null) {
            return keyedStage().add(passing, ids.uid(suffix()), late);
        }
        return windows.combines()
                ? windows.addCombined(ids.assign(suffix() + OperatorIds.COMBINER, windows.combine(passing, null)), late)
                : windows.addUncombined(passing, late);
    }

    @SuppressWarnings("unchecked") // Only windows have gaps.
    private SingleOutputStreamOperator<?> addGaps(DataStream<?> results, SerializedGaps filling) {
        WindowShape shape = ((JobPlan.Windowed<T>) plan.stage()).shape();
        return GapOperator.after(
                (DataStream<WindowResult<?, ?>>) results, key, StoredTypes.key(types.key()), shape, filling, types);
    }

    @SuppressWarnings("unchecked") // Job.then pairs a step's results with the events of the next.
    private SingleOutputStreamOperator<?> follow(DataStream<?> before, OperatorIds ids) {
        DataStream<T> results = (DataStream<T>) before;
        TypeInformation<T> type = results.getType();
        DataStream<T> passing = Placement.after(results, input -> input.process(new StepGate<>(plan, number), type))
                .name(GATE + ", step " + number)
                .uid(ids.uid(suffix() + OperatorIds.GATE));
        Consumer<DataStream<T>> count =
                late -> Placement.after(late, input -> input.process(new LateResultCounter<T>(number), type))
                        .name("Tidemark late, step " + number)
                        .uid(ids.uid(suffix() + OperatorIds.LATE));
        return add(
                late -> addKeyed(passing, ids, late),
                type,
                ids,
                ProcessLogic.takesEveryEvent(plan.stage()) ? null : count);
    }

    private String suffix() {
        return OperatorIds.ofStep(number);
    }
}

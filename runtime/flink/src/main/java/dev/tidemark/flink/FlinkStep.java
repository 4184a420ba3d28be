package dev.tidemark.flink;

import dev.tidemark.flink.internal.steps.GapOperator;
import dev.tidemark.flink.internal.steps.JobStream;
import dev.tidemark.flink.internal.steps.LateResults;
import dev.tidemark.flink.internal.steps.Placement;
import dev.tidemark.flink.internal.steps.ProcessStage;
import dev.tidemark.flink.internal.steps.ShippedGaps;
import dev.tidemark.flink.internal.steps.StepGate;
import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.flink.internal.types.KeyHash;
import dev.tidemark.flink.internal.types.PassedTypes;
import dev.tidemark.flink.internal.types.StableKeySelector;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.api.common.functions.InvalidTypesException;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * One step of a job, with the steps behind it. Making it works out all types and refuses what cannot run, so that a
 * refusal leaves the environment as it was.
 */
final class FlinkStep<T> {
    /** What uids add to the job's. Savepoints find the state by them. */
    static final String GATE_SUFFIX = "-gate";

    private static final String STEP_SUFFIX = "-step-";
    private static final String GAPS_SUFFIX = "-gaps";
    private static final String LATE_SUFFIX = "-late";

    /** This step alone and without its gaps, since operators are serialized and a filler need not be serializable. */
    final JobPlan<T> plan;

    private final int number;
    private final JobTypes types;
    private final StableKeySelector<T> key;
    private final @Nullable ShippedGaps gaps;
    private final @Nullable FlinkStep<?> next;

    /** Takes the types that the user gave, which has an entry for each step. */
    FlinkStep(JobPlan<T> whole, TypeInformation<?> event, List<GivenTypes> given, SerializerConfig config) {
        this(whole, 1, event, List.of(), given, config);
    }

    private FlinkStep(
            JobPlan<T> whole,
            int number,
            TypeInformation<?> event,
            List<TypeInformation<?>> earlier,
            List<GivenTypes> given,
            SerializerConfig config) {
        this.number = number;
        JobPlan.Stage<T> stage = whole.stage();
        Gaps<?> wanted = null;
        if (stage instanceof JobPlan.Windowed<T> windowed) {
            wanted = windowed.gaps();
            stage = new JobPlan.Windowed<T>(
                    windowed.shape(), windowed.lateness(), windowed.aggregate(), windowed.earlyInterval(), null);
        }
        plan = new JobPlan<>(whole.strategy(), whole.filter(), whole.key(), stage);
        try {
            types = typesOf(plan, event, earlier, given.get(number - 1));
            key = new StableKeySelector<>(plan.key(), new KeyHash(types.key()));
        } catch (InvalidTypesException e) {
            throw number == 1 ? e : inStep(number, e);
        }
        gaps = wanted == null ? null : new ShippedGaps(wanted, types.value(), config);

        List<TypeInformation<?>> known = new ArrayList<>(List.of(types.value(), types.key(), types.state(), event));
        known.addAll(earlier);
        TypeInformation<?> result =
                stage instanceof JobPlan.Windowed<T> ? StoredTypes.result(types.key(), types.value()) : types.value();
        JobPlan<?> following = whole.next();
        next = following == null ? null : new FlinkStep<>(following, number + 1, result, known, given, config);
    }

    private static JobTypes typesOf(
            JobPlan<?> plan, TypeInformation<?> event, List<TypeInformation<?>> earlier, GivenTypes given) {
        return earlier.isEmpty()
                ? JobTypes.of(plan, event, given.key, given.state, given.value)
                : new PassedTypes(event, earlier, StoredTypes::result).of(plan, given.key, given.state, given.value);
    }

    /** Names the step, also in the option that the message recommends. */
    private static InvalidTypesException inStep(int number, InvalidTypesException problem) {
        String message = String.valueOf(problem.getMessage()).replace("Type(...)", "Type(" + number + ", ...)");
        return new InvalidTypesException("Step " + number + ": " + message, problem.getCause());
    }

    /** Adds all steps behind the first one's gate, and returns the results of the last. */
    SingleOutputStreamOperator<?> addTo(
            DataStream<T> passing, String jobUid, @Nullable Consumer<? super DataStream<T>> onLate) {
        return add(passing, jobUid, onLate, new HashMap<>());
    }

    private SingleOutputStreamOperator<?> add(
            DataStream<T> passing,
            String jobUid,
            @Nullable Consumer<? super DataStream<T>> onLate,
            Map<String, SingleOutputStreamOperator<?>> bySuffix) {
        String uid = jobUid + suffix();
        OutputTag<T> late = new OutputTag<>("tidemark-late", passing.getType());
        List<SingleOutputStreamOperator<?>> operators = addKeyed(passing, uid, onLate == null ? null : late);
        SingleOutputStreamOperator<?> first = operators.get(0);
        SingleOutputStreamOperator<?> last = operators.get(operators.size() - 1);
        bySuffix.put(suffix(), first);
        if (gaps != null) {
            bySuffix.put(suffix() + GAPS_SUFFIX, last.uid(uid + GAPS_SUFFIX));
        }
        if (number > 1) {
            operators.forEach(operator -> operator.name(operator.getName() + ", step " + number));
        }
        if (onLate != null) {
            onLate.accept(first.getSideOutput(late));
        }
        if (next != null) {
            return next.follow(last, jobUid, bySuffix);
        }
        return bySuffix.size() == 1 ? last : new JobStream<>(last, bySuffix, operators);
    }

    private List<SingleOutputStreamOperator<?>> addKeyed(
            DataStream<T> passing, String uid, @Nullable OutputTag<T> late) {
        var keyType = StoredTypes.key(types.key());
        if (plan.stage() instanceof JobPlan.Processed<T> processed) {
            return List.of(ProcessStage.apply(passing, key, keyType, processed, uid, types, late));
        }
        JobPlan.Windowed<T> windowed = (JobPlan.Windowed<T>) plan.stage();
        SingleOutputStreamOperator<WindowResult<?, ?>> windows =
                WindowStage.apply(passing, key, windowed, uid, types, late);
        return gaps == null
                ? List.of(windows)
                : List.of(windows, GapOperator.after(windows, key, keyType, windowed.shape(), gaps, types));
    }

    @SuppressWarnings("unchecked") // Job.then pairs a step's results with the events of the next.
    private SingleOutputStreamOperator<?> follow(
            DataStream<?> before, String jobUid, Map<String, SingleOutputStreamOperator<?>> bySuffix) {
        DataStream<T> results = (DataStream<T>) before;
        String uid = jobUid + suffix();
        DataStream<T> passing = Placement.beside(
                        results, results.process(new StepGate<>(plan, number), results.getType()))
                .name("Tidemark gate, step " + number)
                .uid(uid + GATE_SUFFIX);
        Consumer<DataStream<T>> count =
                late -> Placement.beside(late, late.process(new LateResults<T>(number), late.getType()))
                        .name("Tidemark late, step " + number)
                        .uid(uid + LATE_SUFFIX);
        boolean takesAll = plan.stage() instanceof JobPlan.Processed<T> processed && !processed.inOrder();
        return add(passing, jobUid, takesAll ? null : count, bySuffix);
    }

    private String suffix() {
        return number == 1 ? "" : STEP_SUFFIX + number;
    }
}

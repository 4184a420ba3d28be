package dev.tidemark.flink;

import dev.tidemark.flink.internal.steps.StorePage;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.JoinScenario;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.transformations.OneInputTransformation;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** The keyed subtasks of a scenario's job in Flink's test harnesses. */
public final class JoinHarness {
    public final List<KeyedSubtask<Object>> subtasks = new ArrayList<>();

    private final HarnessCluster cluster = new HarnessCluster();
    private final JoinScenario scenario;
    private final OneInputTransformation<Object, Object> step;

    @SuppressWarnings("unchecked")
    public JoinHarness(JoinScenario scenario, String backend) {
        this.scenario = scenario;
        cluster.settings.setString("state.backend.type", backend);
        DataStream<Event> events = new StreamExecutionEnvironment().fromData(Event.at(0));
        var builder = TidemarkFlink.builder(scenario.job()).onLate(late -> {});
        step = (OneInputTransformation<Object, Object>) (scenario.joins()
                        ? builder.run(events, events)
                        : builder.run((DataStream<Object>) (DataStream<?>) events))
                .getTransformation();
    }

    public static TypeSerializer<StorePage> pagesOf(TypeSerializer<?> values) {
        return new StorePageSerializer(values);
    }

    /** Starts all subtasks anew, from a checkpoint unless that is null. */
    public JoinHarness start(int parallelism, List<OperatorSubtaskState> from) throws Exception {
        close();
        for (int index = 0; index < parallelism; index++) {
            subtasks.add(new KeyedSubtask<>(cluster, step, index, parallelism, 1, from));
        }
        return this;
    }

    /** Returns what the step gives, as the scenario writes it. */
    @SuppressWarnings("unchecked")
    List<String> play(JoinScenario.Step next) throws Exception {
        if (next.event() != null) {
            Object numbered = Tuple2.of(0L, scenario.input(next.event()));
            StableKey key = ((KeySelector<Object, StableKey>) step.getStateKeySelector()).getKey(numbered);
            int index = KeyGroupRangeAssignment.assignKeyToParallelOperator(
                    key, HarnessCluster.KEY_GROUPS, subtasks.size());
            subtasks.get(index).flink.processElement(numbered, next.event().time());
        }
        List<String> seen = new ArrayList<>();
        for (KeyedSubtask<Object> subtask : subtasks) {
            if (next.event() == null) {
                subtask.signal(0, new Watermark(next.watermark()));
            }
            subtask.takeResults()
                    .forEach(result -> seen.add(JoinScenario.show(result.getValue(), result.getTimestamp())));
            for (StreamRecord<?> late : subtask.takeLate()) {
                seen.add(JoinScenario.showLate(late.getValue()));
            }
        }
        return seen;
    }

    List<OperatorSubtaskState> checkpoint() throws Exception {
        List<OperatorSubtaskState> states = new ArrayList<>();
        for (KeyedSubtask<Object> subtask : subtasks) {
            states.add(subtask.flink.snapshot(1, 0));
        }
        return states;
    }

    public void close() throws Exception {
        for (KeyedSubtask<Object> subtask : subtasks) {
            subtask.flink.close();
            subtask.flink.getEnvironment().close();
        }
        subtasks.clear();
    }
}

package dev.tidemark.flink;

import dev.tidemark.flink.internal.combiner.Combiner;
import dev.tidemark.flink.internal.slices.Shipment;
import dev.tidemark.flink.internal.slices.WatermarkAcks;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.pipeline.Job;
import dev.tidemark.testing.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.SimpleOperatorFactory;
import org.apache.flink.streaming.api.transformations.OneInputTransformation;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.apache.flink.util.OutputTag;

/**
 * The operators of one step in Flink's test harnesses: a combiner for each source, if the step has one, and the keyed
 * subtasks. Between them records are serialized and routed, and watermarks pass Flink's own valve.
 */
public final class OperatorHarness<R> {
    public static final OutputTag<Event> LATE = new OutputTag<>("tidemark-late", TypeInformation.of(Event.class));

    /** The state of each subtask. */
    public record Checkpoint(List<OperatorSubtaskState> combiners, List<OperatorSubtaskState> keyed) {}

    public final HarnessCluster cluster = new HarnessCluster();
    public final List<KeyedSubtask<R>> keyed = new ArrayList<>();

    /** Whether each event waits for the calls to the job manager that it caused. */
    public boolean awaitsCalls = true;

    /** How many records have crossed the shuffle. */
    public long shuffled;

    private final OneInputTransformation<Object, R> step;
    private final OneInputTransformation<Event, Object> combiner;
    private final List<OneInputStreamOperatorTestHarness<Event, Object>> combiners = new ArrayList<>();
    private final TypeSerializer<Object> wire;

    @SuppressWarnings("unchecked")
    public OperatorHarness(OneInputTransformation<?, R> step) {
        this.step = (OneInputTransformation<Object, R>) step;
        combiner = step.getInputs().get(0).getInputs().get(0) instanceof OneInputTransformation<?, ?> before
                        && operatorOf(before) instanceof Combiner<?>
                ? (OneInputTransformation<Event, Object>) before
                : null;
        wire = HarnessCluster.serializer(this.step.getInputType());
    }

    /** Has the operators that {@code TidemarkFlink} builds for a job. */
    public static <R> OperatorHarness<R> of(Job<Event, R> job, Consumer<FlinkJobBuilder<Event, R>> options) {
        FlinkJobBuilder<Event, R> builder = TidemarkFlink.builder(job);
        options.accept(builder);
        return new OperatorHarness<>(
                (OneInputTransformation<?, R>) builder.run(new StreamExecutionEnvironment().fromData(Event.at(0)))
                        .getTransformation());
    }

    @SuppressWarnings("unchecked")
    public static <I, O> OneInputStreamOperator<I, O> operatorOf(OneInputTransformation<I, O> step) {
        return (OneInputStreamOperator<I, O>) ((SimpleOperatorFactory<O>) step.getOperatorFactory()).getOperator();
    }

    /** Starts all subtasks anew, from a checkpoint unless that is null. */
    public OperatorHarness<R> start(int sources, int parallelism, Checkpoint from) throws Exception {
        close();
        for (int i = 0; i < parallelism; i++) {
            keyed.add(new KeyedSubtask<>(cluster, step, i, parallelism, sources, from == null ? null : from.keyed()));
        }
        for (int i = 0; combiner != null && i < sources; i++) {
            var harness = new OneInputStreamOperatorTestHarness<>(
                    HarnessCluster.copy(operatorOf(combiner)), cluster.environment(i, sources));
            cluster.open(harness, wire, i, sources, from == null ? null : from.combiners());
            combiners.add(harness);
        }
        return this;
    }

    public void event(int source, StreamRecord<Event> event) throws Exception {
        if (combiner == null) {
            send(source, event);
        } else {
            combiners.get(source).processElement(event);
            drain(source);
        }
    }

    public void watermark(int source, long watermark) throws Exception {
        if (combiner == null) {
            send(source, new Watermark(watermark));
        } else {
            combiners.get(source).processWatermark(watermark);
            drain(source);
        }
    }

    public void status(int source, WatermarkStatus status) throws Exception {
        if (combiner == null) {
            send(source, status);
        } else {
            combiners.get(source).getOneInputOperator().processWatermarkStatus(status);
            drain(source);
        }
    }

    /** Tells the keyed subtasks that their input has ended. */
    public void finish() throws Exception {
        for (KeyedSubtask<R> subtask : keyed) {
            subtask.flink.getOneInputOperator().finish();
        }
    }

    public Checkpoint checkpoint() throws Exception {
        Checkpoint checkpoint = new Checkpoint(new ArrayList<>(), new ArrayList<>());
        for (int source = 0; source < combiners.size(); source++) {
            combiners.get(source).prepareSnapshotPreBarrier(1);
            drain(source);
            checkpoint.combiners().add(combiners.get(source).snapshot(1, 0));
        }
        for (KeyedSubtask<R> subtask : keyed) {
            checkpoint.keyed().add(subtask.flink.snapshot(1, 0));
        }
        return checkpoint;
    }

    /** Lets time pass, so that combiners and keyed subtasks may call the job manager again. */
    public void pass(long millis) throws Exception {
        for (AbstractStreamOperatorTestHarness<?> harness : all()) {
            harness.setProcessingTime(harness.getProcessingTime() + millis);
        }
    }

    /** Returns the results of each keyed subtask in turn. */
    public List<StreamRecord<R>> takeResults() {
        return keyed.stream().flatMap(subtask -> subtask.takeResults().stream()).toList();
    }

    public List<StreamRecord<Event>> takeLate() {
        return keyed.stream().flatMap(subtask -> subtask.takeLate().stream()).toList();
    }

    public void close() throws Exception {
        for (AbstractStreamOperatorTestHarness<?> harness : all()) {
            harness.close();
            harness.getEnvironment().close();
        }
        combiners.clear();
        keyed.clear();
    }

    private List<AbstractStreamOperatorTestHarness<?>> all() {
        List<AbstractStreamOperatorTestHarness<?>> all = new ArrayList<>(combiners);
        keyed.forEach(subtask -> all.add(subtask.flink));
        return all;
    }

    private void drain(int source) throws Exception {
        Queue<Object> output = combiners.get(source).getOutput();
        while (!output.isEmpty()) {
            send(source, output.poll());
        }
    }

    @SuppressWarnings("unchecked")
    private void send(int source, Object element) throws Exception {
        if (!(element instanceof StreamRecord<?> record)) {
            for (KeyedSubtask<R> subtask : keyed) {
                subtask.signal(source, element);
            }
            return;
        }
        shuffled++;
        DataOutputSerializer bytes = new DataOutputSerializer(64);
        wire.serialize(record.getValue(), bytes);
        Object received = wire.deserialize(new DataInputDeserializer(bytes.getCopyOfBuffer()));
        StableKey key = ((KeySelector<Object, StableKey>) step.getStateKeySelector()).getKey(record.getValue());
        keyed.get(KeyGroupRangeAssignment.assignKeyToParallelOperator(key, HarnessCluster.KEY_GROUPS, keyed.size()))
                .flink
                .processElement(received, record.getTimestamp());
        if (received instanceof Shipment.Single<?> single
                && single.request() != WatermarkAcks.NO_REQUEST
                && awaitsCalls) {
            HarnessCluster.awaitCalls();
        }
    }
}

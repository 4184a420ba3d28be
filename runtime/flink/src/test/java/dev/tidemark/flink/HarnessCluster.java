package dev.tidemark.flink;

import dev.tidemark.flink.internal.slices.WatermarkAcks;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Metric;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.clusterframework.types.ResourceID;
import org.apache.flink.runtime.executiongraph.ExecutionAttemptID;
import org.apache.flink.runtime.metrics.NoOpMetricRegistry;
import org.apache.flink.runtime.metrics.groups.AbstractMetricGroup;
import org.apache.flink.runtime.metrics.groups.TaskManagerMetricGroup;
import org.apache.flink.runtime.operators.testutils.MockEnvironment;
import org.apache.flink.runtime.operators.testutils.MockEnvironmentBuilder;
import org.apache.flink.runtime.state.StateBackendLoader;
import org.apache.flink.runtime.taskexecutor.GlobalAggregateManager;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.apache.flink.util.InstantiationUtil;

/** What the harnesses of one job share: its settings, its job manager's aggregates, and its count of late events. */
public final class HarnessCluster implements GlobalAggregateManager {
    public static final int KEY_GROUPS = 8;

    /** The job's configuration, which is read when a subtask starts. */
    public final Configuration settings = new Configuration();

    private final Map<String, Object> aggregates = new HashMap<>();
    private final List<Counter> dropped = new ArrayList<>();

    public static <T> TypeSerializer<T> serializer(TypeInformation<T> type) {
        return type.createSerializer(new ExecutionConfig().getSerializerConfig());
    }

    public static <T extends Serializable> T copy(T operator) throws Exception {
        return InstantiationUtil.clone(operator);
    }

    /** Returns {@code numLateRecordsDropped} over all subtasks that there have been. */
    public long dropped() {
        return dropped.stream().mapToLong(Counter::getCount).sum();
    }

    public MockEnvironment environment(int index, int parallelism) throws ReflectiveOperationException {
        var registry = new NoOpMetricRegistry() {
            @Override
            public void register(Metric metric, String name, AbstractMetricGroup<?> group) {
                if (name.equals("numLateRecordsDropped")) {
                    dropped.add((Counter) metric);
                }
            }
        };
        MockEnvironment environment = new MockEnvironmentBuilder()
                .setMaxParallelism(KEY_GROUPS)
                .setParallelism(parallelism)
                .setSubtaskIndex(index)
                .setMetricGroup(TaskManagerMetricGroup.createTaskManagerMetricGroup(
                                registry, "localhost", ResourceID.generate())
                        .addJob(new JobID(), "job")
                        .addTask(ExecutionAttemptID.randomId(), "task"))
                .build();
        // The builder has no way to set it.
        Field manager = MockEnvironment.class.getDeclaredField("aggregateManager");
        manager.setAccessible(true);
        manager.set(environment, this);
        environment.getJobConfiguration().addAll(settings);
        environment.getExecutionConfig().configure(settings, getClass().getClassLoader());
        return environment;
    }

    public <O> void open(
            AbstractStreamOperatorTestHarness<O> harness,
            TypeSerializer<O> output,
            int index,
            int parallelism,
            List<OperatorSubtaskState> from)
            throws Exception {
        harness.setStateBackend(StateBackendLoader.loadStateBackendFromConfig(
                settings, getClass().getClassLoader(), null));
        harness.setup(output);
        if (from != null && !from.isEmpty()) {
            OperatorSubtaskState all =
                    AbstractStreamOperatorTestHarness.repackageState(from.toArray(OperatorSubtaskState[]::new));
            harness.initializeState(
                    from.size() == parallelism
                            ? from.get(index)
                            : AbstractStreamOperatorTestHarness.repartitionOperatorState(
                                    all, KEY_GROUPS, from.size(), parallelism, index));
        }
        harness.open();
    }

    /** Waits for the calls to the job manager that are under way, so that a seed always gives the same run. */
    public static void awaitCalls() throws InterruptedException {
        Thread[] threads = new Thread[Thread.activeCount() + 16];
        for (int i = Thread.enumerate(threads) - 1; i >= 0; i--) {
            if (threads[i].getName().equals(WatermarkAcks.THREAD_NAME)) {
                threads[i].join();
            }
        }
    }

    /** As the job manager does it. */
    @Override
    @SuppressWarnings("unchecked")
    public synchronized <I, A, O> O updateGlobalAggregate(
            String name, Object value, AggregateFunction<I, A, O> function) {
        A accumulator = function.add((I) value, (A) aggregates.getOrDefault(name, function.createAccumulator()));
        aggregates.put(name, accumulator);
        return function.getResult(accumulator);
    }
}

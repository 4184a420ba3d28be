package dev.tidemark.flink.internal.watermarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tidemark.testing.Event;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.operators.ProcessingTimeService.ProcessingTimeCallback;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.runtime.io.disk.iomanager.IOManager;
import org.apache.flink.runtime.io.disk.iomanager.IOManagerAsync;
import org.apache.flink.runtime.metrics.TimerGauge;
import org.apache.flink.runtime.operators.coordination.OperatorEventDispatcher;
import org.apache.flink.runtime.operators.coordination.OperatorEventGateway;
import org.apache.flink.runtime.operators.testutils.MockEnvironment;
import org.apache.flink.runtime.source.event.AddSplitEvent;
import org.apache.flink.runtime.source.event.ReportedWatermarkEvent;
import org.apache.flink.runtime.source.event.WatermarkAlignmentEvent;
import org.apache.flink.runtime.util.TestingTaskManagerRuntimeInfo;
import org.apache.flink.streaming.api.operators.SourceOperator;
import org.apache.flink.streaming.api.operators.SourceOperatorFactory;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.streaming.api.operators.StreamOperatorParameters;
import org.apache.flink.streaming.runtime.io.PushingAsyncDataInput.DataOutput;
import org.apache.flink.streaming.runtime.tasks.ProcessingTimeService;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.apache.flink.util.clock.ManualClock;

/** Flink's whole source operator, with its alignment, on a manual clock. */
final class RealSubtask {
    private static final IOManager DISK = new IOManagerAsync();

    final QueueReader reader;
    final ManualClock clock = new ManualClock();
    final TimerGauge backpressure;

    /** What it last told the coordinator of alignment, if anything. */
    Long reported;

    private final List<Timer> timers = new ArrayList<>();
    private final SourceOperator<Event, SourceSplit> operator;
    private final DataOutput<Event> output;

    @SuppressWarnings("unchecked")
    RealSubtask(
            Function<FlinkStrategy.WallClock, WatermarkStrategy<Event>> strategy,
            boolean canPause,
            long tickMillis,
            DataOutput<Event> output)
            throws Exception {
        this.output = output;
        reader = new QueueReader(canPause);
        MockEnvironment environment = MockEnvironment.builder()
                .setIOManager(DISK)
                .setTaskManagerRuntimeInfo(new TestingTaskManagerRuntimeInfo(Configuration.fromMap(
                        Map.of("pipeline.watermark-alignment.allow-unaligned-source-splits", "true"))))
                .build();
        environment.getExecutionConfig().setAutoWatermarkInterval(tickMillis);
        backpressure = environment.getMetricGroup().getIOMetricGroup().getSoftBackPressuredTimePerSecond();
        Source<Event, SourceSplit, ?> source =
                answering(Source.class, (self, method, arguments) -> switch (method.getName()) {
                    case "createReader" -> reader;
                    case "getSplitSerializer" -> new Names();
                    default -> InvocationHandler.invokeDefault(self, method, arguments);
                });
        var harness = new AbstractStreamOperatorTestHarness<>(
                new Factory(source, strategy.apply(clock::absoluteTimeMillis)), environment);
        harness.setup(TypeInformation.of(Event.class)
                .createSerializer(environment.getExecutionConfig().getSerializerConfig()));
        harness.open();
        operator = (SourceOperator<Event, SourceSplit>) harness.getOperator();
        operator.emitNext(output);
    }

    void addSplit(String name) throws Exception {
        operator.handleOperatorEvent(new AddSplitEvent<>(List.<SourceSplit>of(() -> name), new Names()));
    }

    void allowUpTo(long watermark) {
        operator.handleOperatorEvent(new WatermarkAlignmentEvent(watermark));
    }

    /** Reads and runs timers by turns, as the task's thread does. Slow operators may take it past the given time. */
    void runUntil(long millis) throws Exception {
        while (clock.absoluteTimeMillis() < millis) {
            long before = reader.steps;
            if (!backpressure.isMeasuring()) {
                operator.emitNext(output);
            }
            if (reader.steps == before) {
                clock.advanceTime(Duration.ofMillis(1));
            }
            for (Timer timer : timers) {
                if (timer.due <= clock.absoluteTimeMillis()) {
                    timer.callback.onProcessingTime(timer.due);
                    timer.due = clock.absoluteTimeMillis() + timer.delay;
                }
            }
        }
    }

    /** Flink's interfaces differ between its versions, and a proxy suits them all. */
    static <I> I answering(Class<I> type, InvocationHandler answers) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, answers));
    }

    private final class Timer {
        final ProcessingTimeCallback callback;
        final long delay;
        long due;

        Timer(ProcessingTimeCallback callback, long delay) {
            this.callback = callback;
            this.delay = delay;
            due = clock.absoluteTimeMillis() + delay;
        }
    }

    /** Flink's factory, with this test as the clock and the coordinator. */
    @SuppressWarnings("serial")
    private final class Factory extends SourceOperatorFactory<Event> {
        Factory(Source<Event, SourceSplit, ?> source, WatermarkStrategy<Event> strategy) {
            super(source, strategy);
        }

        @Override
        @SuppressWarnings("TypeParameterUnusedInFormals")
        public <T extends StreamOperator<Event>> T createStreamOperator(StreamOperatorParameters<Event> given) {
            OperatorEventGateway coordinator = event -> {
                if (event instanceof ReportedWatermarkEvent report) {
                    reported = report.getWatermark();
                }
            };
            ProcessingTimeService time = answering(ProcessingTimeService.class, (self, method, arguments) -> {
                if (method.getName().equals("scheduleWithFixedDelay")) {
                    timers.add(new Timer((ProcessingTimeCallback) arguments[0], (Long) arguments[2]));
                    return null;
                }
                return method.isDefault() ? InvocationHandler.invokeDefault(self, method, arguments) : clock;
            });
            return super.createStreamOperator(new StreamOperatorParameters<>(
                    given.getContainingTask(),
                    given.getStreamConfig(),
                    given.getOutput(),
                    () -> time,
                    answering(OperatorEventDispatcher.class, (self, method, arguments) -> coordinator),
                    given.getMailboxExecutor()));
        }
    }

    private static final class Names implements SimpleVersionedSerializer<SourceSplit> {
        @Override
        public int getVersion() {
            return 1;
        }

        @Override
        public byte[] serialize(SourceSplit split) {
            return split.splitId().getBytes(UTF_8);
        }

        @Override
        public SourceSplit deserialize(int version, byte[] name) {
            return () -> new String(name, UTF_8);
        }
    }
}

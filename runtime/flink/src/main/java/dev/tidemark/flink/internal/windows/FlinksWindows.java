package dev.tidemark.flink.internal.windows;

import dev.tidemark.flink.internal.slices.LastWatermark;
import dev.tidemark.flink.internal.slices.WindowStep;
import dev.tidemark.flink.internal.types.Accumulator;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.flink.internal.types.StableKeySelector;
import dev.tidemark.spi.ListAggregate;
import dev.tidemark.spi.Millis;
import dev.tidemark.spi.WindowShape;
import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import java.time.Duration;
import java.util.List;
import java.util.stream.StreamSupport;
import org.apache.flink.api.common.state.AppendingState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.StateDescriptor;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.api.operators.TimerHeapInternalTimer;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.api.windowing.assigners.EventTimeSessionWindows;
import org.apache.flink.streaming.api.windowing.assigners.SlidingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.assigners.WindowAssigner;
import org.apache.flink.streaming.api.windowing.triggers.EventTimeTrigger;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.streaming.runtime.operators.windowing.WindowOperator;
import org.apache.flink.streaming.runtime.operators.windowing.functions.InternalWindowFunction;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Flink's own window operator, for aggregates that must see events one by one. This adds an {@link EventClock}, and
 * tells each result why it fired.
 *
 * @param <C> what Flink's state gives for a window
 */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState first.
public final class FlinksWindows<T, C> extends WindowOperator<StableKey, T, C, WindowResult<?, ?>, TimeWindow> {
    private static final long serialVersionUID = 1L;

    private final WindowStep<T> step;
    private final Emit<C> emit;

    private final LastWatermark lastWatermark = new LastWatermark();
    private transient EventClock clock;

    private FlinksWindows(
            WindowStep<T> step,
            StableKeySelector<T> selector,
            TypeSerializer<StableKey> keys,
            StateDescriptor<? extends AppendingState<T, C>, ?> contents,
            Emit<C> emit,
            @Nullable OutputTag<T> late) {
        super(
                assigner(step.shape()),
                new TimeWindow.Serializer(),
                selector,
                keys,
                contents,
                emit,
                step.early() > 0 ? new EarlyTrigger() : EventTimeTrigger.create(),
                step.lateness(),
                late);
        this.step = step;
        this.emit = emit;
    }

    public static <T> FlinksWindows<T, ?> of(
            WindowStep<T> step,
            StableKeySelector<T> selector,
            TypeSerializer<StableKey> keys,
            TypeSerializer<T> events,
            TypeSerializer<Accumulator> accumulators,
            @Nullable OutputTag<T> late) {
        if (step.aggregate() instanceof ListAggregate<?>) {
            // List state appends, where an accumulator would be read and written whole for each event.
            var list = new ListStateDescriptor<>(WindowContents.STATE_NAME, events);
            return new FlinksWindows<>(step, selector, keys, list, new Emit<Iterable<T>>(/* asList= */ true), late);
        }
        var folded = WindowContents.<T>of(step.aggregate()).descriptor(accumulators);
        return new FlinksWindows<>(step, selector, keys, folded, new Emit<Object>(/* asList= */ false), late);
    }

    /** Returns Flink's own assigner, if it has one for this shape. */
    public static WindowAssigner<Object, TimeWindow> assigner(WindowShape shape) {
        if (shape instanceof WindowShape.Sliding sliding) {
            Duration size = Duration.ofMillis(sliding.size());
            Duration offset = Duration.ofMillis(sliding.offset());
            return sliding.size() == sliding.slide()
                    ? TumblingEventTimeWindows.of(size, offset)
                    : SlidingEventTimeWindows.of(size, Duration.ofMillis(sliding.slide()), offset);
        }
        if (shape instanceof WindowShape.Session session) {
            return EventTimeSessionWindows.withGap(Duration.ofMillis(session.gap()));
        }
        return new GridAssigner(shape);
    }

    @Override
    public void initializeState(StateInitializationContext context) throws Exception {
        super.initializeState(context);
        clock = new EventClock(this, step, context);
    }

    @Override
    public void open() throws Exception {
        StepNotes.openingState(super::open);
        if (getTrigger() instanceof EarlyTrigger trigger) {
            trigger.clock = clock;
        }
        clock.start(internalTimerService, timer -> fire(timer, Firing.EARLY));
    }

    @Override
    public void processWatermark(Watermark mark) throws Exception {
        if (lastWatermark.postpones(mark)) {
            return;
        }
        if (clock.advance(mark.getTimestamp())) {
            super.processWatermark(mark);
        } else {
            output.emitWatermark(mark);
        }
    }

    @Override
    public void onEventTime(InternalTimer<StableKey, TimeWindow> timer) throws Exception {
        fire(timer, Firing.ON_TIME);
        // Flink's operator drops a window only by a timer at exactly the end of today's lateness.
        if (clock.latenessChanged) {
            long cleanup = cleanupTimeOf(timer.getNamespace());
            if (timer.getTimestamp() < cleanup) {
                internalTimerService.registerEventTimeTimer(timer.getNamespace(), cleanup);
            } else if (timer.getTimestamp() > cleanup) {
                drop(timer.getKey(), timer.getNamespace());
            }
        }
    }

    @Override
    public void processElement(StreamRecord<T> element) throws Exception {
        if (clock.latenessChanged
                && windowAssigner instanceof EventTimeSessionWindows
                && clock.isExpired(element.getTimestamp() - 1)) {
            dropExpiredSessions();
        }
        super.processElement(element);
    }

    /** A session whose timer is that of a longer lateness is still there, and an event could join it. */
    private void dropExpiredSessions() throws Exception {
        Iterable<Tuple2<TimeWindow, TimeWindow>> stored =
                WindowStateMigration.sessionsIn(getKeyedStateBackend()).get();
        List<TimeWindow> sessions = stored == null
                ? List.of()
                : StreamSupport.stream(stored.spliterator(), false)
                        .map(pair -> pair.f0)
                        .toList();
        for (TimeWindow session : sessions) {
            if (clock.isExpired(session.maxTimestamp())) {
                drop((StableKey) getCurrentKey(), session);
            }
        }
    }

    private void drop(StableKey key, TimeWindow window) throws Exception {
        fire(new TimerHeapInternalTimer<>(cleanupTimeOf(window), key, window), null);
    }

    private long cleanupTimeOf(TimeWindow window) {
        return Millis.plus(window.maxTimestamp(), step.lateness());
    }

    @Override
    protected boolean isWindowLate(TimeWindow window) {
        return clock.isExpired(window.maxTimestamp());
    }

    @Override
    protected boolean isElementLate(StreamRecord<T> element) {
        return clock.isExpired(element.getTimestamp());
    }

    /** Without a firing, it gives no result. */
    private void fire(InternalTimer<StableKey, TimeWindow> timer, @Nullable Firing firing) throws Exception {
        emit.firing = firing;
        super.onEventTime(timer);
        emit.firing = Firing.LATE;
    }

    @Override
    public void processWatermarkStatus(WatermarkStatus status) throws Exception {
        lastWatermark.onStatus(status);
        super.processWatermarkStatus(status);
    }

    @Override
    public void finish() throws Exception {
        lastWatermark.onFinish(this);
    }

    @Override
    public OperatorSnapshotFutures snapshotState(
            long checkpointId, long timestamp, CheckpointOptions options, CheckpointStreamFactory streams)
            throws Exception {
        clock.save(options);
        return super.snapshotState(checkpointId, timestamp, options, streams);
    }

    private static final class Emit<C> implements InternalWindowFunction<C, WindowResult<?, ?>, StableKey, TimeWindow> {
        private static final long serialVersionUID = 1L;

        private final boolean asList;

        /** Between timers only an event fires a window, and then it is late. */
        private @Nullable Firing firing = Firing.LATE;

        Emit(boolean asList) {
            this.asList = asList;
        }

        @Override
        @SuppressWarnings("NullAway") // On JDK 17 it does not see that the key's type argument is nullable.
        public void process(
                StableKey key,
                TimeWindow window,
                InternalWindowContext context,
                C contents,
                Collector<WindowResult<?, ?>> out) {
            if (firing == null) {
                return;
            }
            Object value = asList
                    ? StreamSupport.stream(((Iterable<?>) contents).spliterator(), false)
                            .toList()
                    : WindowContents.unwrap(contents);
            out.collect(WindowResult.<@Nullable Object, Object>of(
                    key.value(), window.getStart(), window.getEnd(), value, context.currentWatermark(), firing));
        }

        @Override
        public void clear(TimeWindow window, InternalWindowContext context) {}
    }
}

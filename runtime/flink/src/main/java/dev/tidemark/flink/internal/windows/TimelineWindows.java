package dev.tidemark.flink.internal.windows;

import dev.tidemark.flink.internal.slices.KeyWindows;
import dev.tidemark.flink.internal.slices.Slicing;
import dev.tidemark.flink.internal.slices.Timeline;
import dev.tidemark.flink.internal.slices.WindowStep;
import dev.tidemark.flink.internal.types.Accumulator;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.internal.state.Accumulators;
import dev.tidemark.internal.state.Fold;
import dev.tidemark.internal.state.NoKey;
import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import java.io.IOException;
import java.util.Objects;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Windows that have one value in state and one timer for each key, however many of them are open. */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
abstract sealed class TimelineWindows<T> extends CombinedWindows<T> permits SlidingWindows, SessionWindows {
    private static final long serialVersionUID = 1L;

    /** Savepoints find the state and the timers by these names. */
    private static final String STATE_NAME = "tidemark-windows";

    private static final String TIMERS = "tidemark-timers";

    /** Stands for all windows of a key, which share one early timer. */
    private static final TimeWindow ALL_WINDOWS = new TimeWindow(0, Long.MAX_VALUE);

    private final TypeSerializer<KeyWindows<T>> serializer;
    transient Fold<T> fold;
    private transient Slicing slicing;
    private transient DueKeys<T> waiting;
    private transient ValueState<KeyWindows<T>> state;
    private transient InternalTimerService<VoidNamespace> timers;

    TimelineWindows(
            WindowStep<T> step,
            TypeSerializer<Accumulator> accumulators,
            TypeSerializer<KeyWindows<T>> serializer,
            @Nullable OutputTag<T> late) {
        super(step, accumulators, late);
        this.serializer = serializer;
    }

    /** Returns whether events over this span would be in a window that has not been dropped. */
    abstract boolean accepts(KeyWindows<T> windows, long start, long end);

    /** Brings {@link KeyWindows#firedThrough} up to date, before events enter. */
    abstract void catchUp(KeyWindows<T> windows);

    /** Fires the windows of an entry that has just taken events, where the watermark has passed them. */
    abstract void fireLate(StableKey key, KeyWindows<T> windows, int entry);

    /** Fires and drops what is due up to this time. */
    abstract void fireThrough(StableKey key, KeyWindows<T> windows, long time);

    abstract void fireEarly(StableKey key, KeyWindows<T> windows);

    /** Returns when a key that holds something next has a window to fire or to drop. */
    abstract long nextDue(KeyWindows<T> windows);

    /** Takes over a window from Flink's own operator. */
    abstract void inherit(KeyWindows<T> windows, TimeWindow window, int flags, @Nullable Object accumulator);

    @Override
    public void open() throws Exception {
        super.open();
        fold = new Fold<>(step.aggregate());
        slicing = Slicing.of(step.shape());
        waiting = new DueKeys<>();
        state = getPartitionedState(new ValueStateDescriptor<>(STATE_NAME, serializer));
        OnTimer<VoidNamespace> onTimer = this::onTimer;
        timers = getInternalTimerService(TIMERS, VoidNamespaceSerializer.INSTANCE, onTimer);
        clock.start(timers, this::onEarlyTimer);
        afterTimers();
        if (clock.isRestored()) {
            Inheritance.claim(this, (window, fired, accumulator) -> {
                KeyWindows<T> windows = read();
                inherit(windows, window, fired ? 0 : Timeline.PENDING, accumulator);
                write(windows);
            });
        }
    }

    @Override
    final boolean add(StableKey key, T event, long time) throws IOException {
        KeyWindows<T> windows = read();
        catchUp(windows);
        long start = slicing.start(time);
        long end = slicing.end(time);
        if (!accepts(windows, start, end)) {
            return false;
        }
        fireLate(key, windows, windows.line.add(start, end, slicing.reach(), event, fold.read(event, time)));
        clock.requestEarly(ALL_WINDOWS);
        write(windows);
        return true;
    }

    @Override
    final void addAll(StableKey key, Timeline<T> line) throws IOException {
        KeyWindows<T> windows = read();
        line.attach(fold);
        catchUp(windows);
        long watermark = Math.max(clock.watermark(), windows.firedThrough);
        while (line.size() == 1 || (!line.isEmpty() && slicing.due(line.start(line.head())) <= watermark)) {
            int first = line.head();
            if (accepts(windows, line.start(first), line.end(first))) {
                fireLate(key, windows, windows.line.take(line, first, slicing.reach()));
            } else {
                dropCombined(line.events(first));
            }
            line.removeFirst();
        }
        if (!line.isEmpty()) {
            windows.line.takeAll(line, slicing.reach(), fold);
        }
        clock.requestEarly(ALL_WINDOWS);
        write(windows);
    }

    /** Fires only as far as the timer, so that results come in order of time across keys. */
    private void onTimer(InternalTimer<StableKey, VoidNamespace> timer) throws IOException {
        StableKey key = timer.getKey();
        if (fireWaiting(timer.getTimestamp() - 1)) {
            setCurrentKey(key);
        }
        KeyWindows<T> windows = read();
        windows.timer = KeyWindows.NO_TIMER;
        fireThrough(key, windows, clock.isBatch() ? Long.MAX_VALUE : timer.getTimestamp());
        long due = windows.isEmpty() ? Long.MAX_VALUE : nextDue(windows);
        if (windows.isEmpty() || due > clock.watermark() || !waiting.offer(key, windows, due)) {
            write(windows);
        }
    }

    /** Fires what the waiting keys have up to a time, and returns whether that has changed the current key. */
    private boolean fireWaiting(long time) throws IOException {
        boolean keyChanged = false;
        while (waiting.hasDue(time)) {
            DueKeys.Due<T> first = waiting.first();
            KeyWindows<T> windows = first.windows();
            fireThrough(first.key(), windows, waiting.firstTime());
            long due = windows.isEmpty() ? Long.MAX_VALUE : nextDue(windows);
            if (windows.isEmpty() || due > clock.watermark()) {
                waiting.remove(first);
                setCurrentKey(first.key());
                keyChanged = true;
                write(windows);
            } else {
                waiting.postpone(first, due);
            }
        }
        return keyChanged;
    }

    @Override
    final void afterTimers() throws IOException {
        fireWaiting(Long.MAX_VALUE);
    }

    private void onEarlyTimer(InternalTimer<StableKey, TimeWindow> timer) throws IOException {
        KeyWindows<T> windows = read();
        fireEarly(timer.getKey(), windows);
        write(windows);
    }

    private KeyWindows<T> read() throws IOException {
        KeyWindows<T> windows = state.value();
        if (windows == null) {
            return new KeyWindows<>(new Timeline<>(fold));
        }
        windows.line.attach(fold);
        if (windows.inherited != null) {
            windows.inherited.attach(fold);
        }
        return windows;
    }

    /** A timer that has become too early stays: firing it for nothing costs less than moving it for every event. */
    private void write(KeyWindows<T> windows) throws IOException {
        if (windows.isEmpty()) {
            state.clear();
            return;
        }
        long due = nextDue(windows);
        if (windows.timer == KeyWindows.NO_TIMER || due < windows.timer) {
            if (windows.timer != KeyWindows.NO_TIMER) {
                timers.deleteEventTimeTimer(VoidNamespace.INSTANCE, windows.timer);
            }
            timers.registerEventTimeTimer(VoidNamespace.INSTANCE, due);
            windows.timer = due;
        }
        state.update(windows);
    }

    final void fire(StableKey key, Accumulators<T> cells, int cell, long start, long end, Firing firing) {
        Object shown = Objects.requireNonNullElse(key.value(), NoKey.INSTANCE);
        WindowResult<?, ?> result = cells.result(cell, shown, start, end, clock.watermark(), firing);
        if (!fold.isPrimitive()) {
            Objects.requireNonNull(result.value(), "The aggregate's result is null");
        }
        emit(result);
    }
}

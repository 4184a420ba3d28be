package dev.tidemark.flink.internal.windows;

import dev.tidemark.flink.internal.slices.KeyWindows;
import dev.tidemark.flink.internal.slices.Page;
import dev.tidemark.flink.internal.slices.PageCache;
import dev.tidemark.flink.internal.slices.PagedTimeline;
import dev.tidemark.flink.internal.slices.Timeline;
import dev.tidemark.flink.internal.slices.WindowStep;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.internal.operator.Grid;
import dev.tidemark.internal.operator.WindowLayout;
import dev.tidemark.internal.state.Accumulators;
import dev.tidemark.internal.state.Fold;
import dev.tidemark.internal.state.NoKey;
import dev.tidemark.spi.Millis;
import dev.tidemark.window.Firing;
import java.io.IOException;
import java.util.Objects;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.runtime.state.internal.InternalValueState;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Windows that have a {@link PagedTimeline} and one timer for each key, however many of them are open. */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
abstract sealed class TimelineWindows<T> extends CombinedWindows<T>
        permits CombinedSlidingWindows, CombinedSessionWindows {
    private static final long serialVersionUID = 1L;

    /** Savepoints find the state and the timers by these names. */
    private static final String STATE_NAME = "tidemark-windows";

    private static final String PAGES_NAME = "tidemark-pages";
    private static final String TIMERS = "tidemark-timers";

    /** Stands for all windows of a key, which share one early timer. */
    private static final TimeWindow ALL_WINDOWS = new TimeWindow(0, Long.MAX_VALUE);

    private transient Fold<T> fold;
    private transient WindowLayout layout;

    /** The size of a sliding window, or the gap of a session. */
    private transient long length;

    private transient DueKeys<T> waiting;
    private transient ValueState<KeyWindows<T>> values;
    private transient PageCache.Store<T> pages;
    private transient InternalTimerService<VoidNamespace> timers;

    TimelineWindows(WindowStep<T> step, Serializers<T> serializers, @Nullable OutputTag<T> late) {
        super(step, serializers, late);
    }

    /** Returns whether events over this span would be in a window that has not been dropped. */
    abstract boolean accepts(KeyState<T> state, long start, long end) throws IOException;

    /**
     * Prepares a key for a watermark that is behind {@link KeyWindows#firedThrough}, since a restore has forgotten the
     * old one. What was dropped stays dropped, and a window that has fired fires again only if it takes an event.
     */
    abstract void rewind(KeyState<T> state) throws IOException;

    /** Fires the windows that the watermark has passed, of the entry that has just taken events from this time. */
    abstract void fireLate(KeyState<T> state, long start) throws IOException;

    /** Fires and drops what is due up to this time. */
    abstract void fireThrough(KeyState<T> state, long time) throws IOException;

    abstract void fireEarly(KeyState<T> state) throws IOException;

    /** Returns when a key that holds something next has a window to fire or to drop. */
    abstract long nextDue(KeyState<T> state) throws IOException;

    /** Is called before each {@link PagedTimeline#trimRoot} of a key's slices or sessions, with the time for that. */
    void beforeTrim(KeyState<T> state, long fired) {}

    /** Takes over a window from Flink's own operator. */
    abstract void addWholeWindow(KeyState<T> state, TimeWindow window, int flags, @Nullable Object accumulator)
            throws IOException;

    @Override
    public void open() throws Exception {
        super.open();
        fold = new Fold<>(step.aggregate());
        layout = WindowLayout.of(step.shape());
        length = layout instanceof Grid grid ? grid.shortest() : layout.sliceEnd(0);
        waiting = new DueKeys<>();
        StepNotes.openingState(this::openState);
        OnTimer<VoidNamespace> onTimer = this::onTimer;
        timers = getInternalTimerService(TIMERS, VoidNamespaceSerializer.INSTANCE, onTimer);
        clock.start(timers, this::onEarlyTimer);
        afterTimers();
        if (clock.restored) {
            WindowStateMigration.migrate(this, (window, fired, accumulator) -> {
                KeyState<T> state = read((StableKey) getCurrentKey());
                addWholeWindow(state, window, fired ? 0 : Timeline.PENDING, accumulator);
                write(state);
            });
        }
    }

    @SuppressWarnings("unchecked") // Only the internal interface takes a namespace.
    private void openState() throws Exception {
        values = getPartitionedState(new ValueStateDescriptor<>(STATE_NAME, serializers.keyWindows()));
        var descriptor = new ValueStateDescriptor<>(PAGES_NAME, serializers.pages());
        var state = (InternalValueState<StableKey, Long, Page<T>>)
                getOrCreateKeyedState(LongSerializer.INSTANCE, descriptor);
        pages = new PageCache.Store<>(getKeyedStateBackend(), state, fold);
    }

    @Override
    final boolean add(StableKey key, T event, long time) throws IOException {
        KeyState<T> state = read(key);
        state.value.firedThrough = clock.watermark();
        long start = layout.sliceStart(time);
        long end = layout.sliceEnd(time);
        boolean accepted = accepts(state, start, end);
        if (accepted) {
            state.line.add(start, end, layout.mergeDistance(), event, fold.read(event, time));
            if (layout.due(time) <= clock.watermark()) {
                fireLate(state, start);
            }
            clock.requestEarly(ALL_WINDOWS);
        }
        write(state);
        return accepted;
    }

    @Override
    final void addAll(StableKey key, Timeline<T> arrived) throws IOException {
        KeyState<T> state = read(key);
        state.value.firedThrough = clock.watermark();
        arrived.attach(fold);
        state.work += arrived.size();
        while (!arrived.isEmpty() && layout.due(arrived.start(arrived.head())) <= clock.watermark()) {
            long start = arrived.start(arrived.head());
            if (accepts(state, start, arrived.end(arrived.head()))) {
                state.line.takeFirst(arrived, layout.mergeDistance());
                fireLate(state, start);
            } else {
                dropCombined(arrived.events(arrived.head()));
                arrived.removeFirst();
            }
        }
        state.line.takeAll(arrived, layout.mergeDistance());
        clock.requestEarly(ALL_WINDOWS);
        write(state);
    }

    /** Fires only as far as the timer, so that results come in order of time across keys. */
    private void onTimer(InternalTimer<StableKey, VoidNamespace> timer) throws IOException {
        if (fireWaiting(timer.getTimestamp() - 1)) {
            setCurrentKey(timer.getKey());
        }
        KeyState<T> state = read(timer.getKey());
        state.value.timer = KeyWindows.NO_TIMER;
        long due = fireUpTo(state, clock.batch ? Long.MAX_VALUE : timer.getTimestamp());
        if (state.isEmpty() || due > clock.watermark() || !waiting.offer(state, due)) {
            write(state);
        }
    }

    /** Fires what the waiting keys have up to a time, and returns whether that may have changed the current key. */
    private boolean fireWaiting(long time) throws IOException {
        boolean any = waiting.hasDue(time);
        while (waiting.hasDue(time)) {
            DueKeys.Due<T> first = waiting.first();
            KeyState<T> state = first.state();
            long due = fireUpTo(state, waiting.firstTime());
            if (state.isEmpty() || due > clock.watermark()) {
                waiting.remove(first);
                setCurrentKey(state.key);
                write(state);
            } else {
                waiting.postpone(first, due);
            }
        }
        return any;
    }

    /** Returns when the key is next due. */
    private long fireUpTo(KeyState<T> state, long time) throws IOException {
        fireThrough(state, time);
        long due = state.isEmpty() ? Long.MAX_VALUE : nextDue(state);
        state.value.firedThrough =
                Math.max(state.value.firedThrough, due > clock.watermark() ? clock.watermark() : time);
        return due;
    }

    @Override
    final void afterTimers() throws IOException {
        fireWaiting(Long.MAX_VALUE);
    }

    private void onEarlyTimer(InternalTimer<StableKey, TimeWindow> timer) throws IOException {
        KeyState<T> state = read(timer.getKey());
        fireEarly(state);
        write(state);
    }

    private KeyState<T> read(StableKey key) throws IOException {
        KeyState<T> state = new KeyState<>(key, values.value(), pages);
        if (state.value.firedThrough > clock.watermark()) {
            rewind(state);
            state.value.firedThrough = clock.watermark();
        }
        return state;
    }

    /** A timer that has become too early stays: firing it for nothing costs less than moving it for every event. */
    private void write(KeyState<T> state) throws IOException {
        if (state.isEmpty()) {
            state.pages.flush();
            values.clear();
            return;
        }
        long fired = Millis.minus(clock.watermark(), length);
        beforeTrim(state, fired);
        state.line.trimRoot(fired, state.work);
        if (state.wholeWindows != null) {
            state.wholeWindows.trimRoot(fired, 0);
        }
        KeyWindows<T> value = state.value;
        long due = nextDue(state);
        if (value.timer == KeyWindows.NO_TIMER || due < value.timer) {
            if (value.timer != KeyWindows.NO_TIMER) {
                timers.deleteEventTimeTimer(VoidNamespace.INSTANCE, value.timer);
            }
            timers.registerEventTimeTimer(VoidNamespace.INSTANCE, due);
            value.timer = due;
        }
        state.pages.flush();
        values.update(value);
    }

    final void fire(KeyState<T> state, Accumulators<T> cells, int cell, long start, long end, Firing firing) {
        state.work++;
        Object shown = Objects.requireNonNullElse(state.key.value(), NoKey.INSTANCE);
        emit(cells.result(cell, shown, start, end, clock.watermark(), firing));
    }
}

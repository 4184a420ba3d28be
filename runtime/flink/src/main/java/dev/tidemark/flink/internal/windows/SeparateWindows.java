package dev.tidemark.flink.internal.windows;

import dev.tidemark.flink.internal.slices.Timeline;
import dev.tidemark.flink.internal.slices.WindowStep;
import dev.tidemark.flink.internal.types.Accumulator;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.internal.operator.Grid;
import dev.tidemark.internal.row.RowAggregate;
import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import org.apache.flink.runtime.state.internal.InternalAppendingState;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Windows that do not overlap, so that each is one slice. Their state and timers are those of Flink's own operator,
 * with {@link SharedTimers} to save timers.
 */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
final class SeparateWindows<T> extends CombinedWindows<T> {
    private static final long serialVersionUID = 1L;
    private static final int SHARED_BITS = 8;

    private final WindowContents<T> contents;

    private transient @Nullable SharedTimers sharedTimers;
    private transient @Nullable TimeWindow[] shared;

    private transient Grid grid;
    private transient InternalAppendingState<?, TimeWindow, T, Accumulator, Object> state;
    private transient InternalTimerService<TimeWindow> timers;

    SeparateWindows(WindowStep<T> step, Serializers<T> serializers, @Nullable OutputTag<T> late) {
        super(step, serializers, late);
        contents = WindowContents.of(step.aggregate());
    }

    @Override
    public void open() throws Exception {
        super.open();

        shared = new TimeWindow[1 << SHARED_BITS];
        grid = Grid.of(step.shape());
        StepNotes.openingState(() -> state = contents.open(getKeyedStateBackend(), serializers.accumulators()));
        OnTimer<TimeWindow> onTimer = this::onTimer;
        timers = getInternalTimerService(WindowContents.TIMERS, new TimeWindow.Serializer(), onTimer);
        // With lateness a window outlives its timer, and a key with a shared timer and its own would fire twice.
        if (serializers.keysAsValues() != null && (step.lateness() == 0 || clock.latenessChanged)) {
            int keyGroups = getRuntimeContext().getTaskInfo().getMaxNumberOfParallelSubtasks();
            SharedTimers lists = new SharedTimers(getKeyedStateBackend(), serializers.keysAsValues(), keyGroups);
            if (step.lateness() == 0) {
                sharedTimers = lists;
            } else {
                lists.dissolve(timers);
            }
        }
        clock.start(timers, this::onEarlyTimer);
    }

    @Override
    @SuppressWarnings("NullAway") // A row is never null.
    boolean add(StableKey key, T event, long time) throws Exception {
        long start = grid.latestStart(time);
        long last = grid.last(start);
        if (time > last) {
            // Between two windows, Flink goes by the event's own time.
            return !clock.isExpired(time);
        }
        if (clock.isExpired(last)) {
            return false;
        }
        TimeWindow window = window(start, last + 1);
        Accumulator old = read(window);
        Accumulator accumulator = old == null ? contents.createAccumulator() : old;
        if (contents.aggregate() instanceof RowAggregate<T> rows) {
            accumulator.value = rows.addAt(accumulator.value, event, time);
        } else {
            contents.add(event, accumulator);
        }
        write(key, window, accumulator, old == null);
        return true;
    }

    @Override
    void addAll(StableKey key, Timeline<T> line) throws Exception {
        for (int i = line.head(); i < line.tail(); i++) {
            TimeWindow window = window(line.start(i), line.end(i));
            if (clock.isExpired(window.maxTimestamp())) {
                dropCombined(line.events(i));
            } else {
                Accumulator old = read(window);
                Accumulator arrived = new Accumulator(line.accumulator(i));
                write(key, window, old == null ? arrived : contents.merge(old, arrived), old == null);
            }
        }
    }

    /** The heap backend keeps the window object of each entry, so it pays to share them. */
    private TimeWindow window(long start, long end) {
        int slot = (Long.hashCode(start) * 0x9E3779B9) >>> (Integer.SIZE - SHARED_BITS);
        TimeWindow window = shared[slot];
        if (window == null || window.getStart() != start) {
            window = new TimeWindow(start, end);
            shared[slot] = window;
        }
        return window;
    }

    private @Nullable Accumulator read(TimeWindow window) throws Exception {
        state.setCurrentNamespace(window);
        return state.getInternal();
    }

    private void write(StableKey key, TimeWindow window, Accumulator accumulator, boolean isNew) throws Exception {
        state.updateInternal(accumulator);
        long last = window.maxTimestamp();
        if (last <= clock.watermark()) {
            fire(key, window, accumulator, Firing.LATE);
        } else {
            if (isNew ? !sharesTimer(key, window) : mayLackATimer()) {
                timers.registerEventTimeTimer(window, last);
            }
            clock.requestEarly(window);
        }
        if (isNew && step.lateness() > 0) {
            timers.registerEventTimeTimer(window, clock.lateness.expiry(last));
        }
    }

    @Override
    void settle() throws Exception {
        if (sharedTimers != null) {
            sharedTimers.write();
        }
    }

    private boolean sharesTimer(StableKey key, TimeWindow window) throws Exception {
        return sharedTimers != null && !clock.batch && sharedTimers.join(key, window);
    }

    /** Where a restore has lost the watermark, a window that was kept for its lateness fires once more. */
    private boolean mayLackATimer() {
        return step.lateness() > 0 || clock.restoredFlinksState || (clock.latenessChanged && clock.forgotWatermark);
    }

    private void onTimer(InternalTimer<StableKey, TimeWindow> timer) throws Exception {
        TimeWindow window = timer.getNamespace();
        onTimer(timer.getKey(), window, timer.getTimestamp());
        if (sharedTimers != null) {
            for (StableKey member : sharedTimers.takeMembers(window)) {
                setCurrentKey(member);
                onTimer(member, window, timer.getTimestamp());
            }
        }
    }

    private void onTimer(StableKey key, TimeWindow window, long time) throws Exception {
        state.setCurrentNamespace(window);
        if (time == window.maxTimestamp()) {
            fire(key, window, state.getInternal(), Firing.ON_TIME);
        }
        long expiry = clock.lateness.expiry(window.maxTimestamp());
        if (time >= expiry) {
            state.clear();
        } else if (clock.latenessChanged) {
            timers.registerEventTimeTimer(window, expiry);
        }
    }

    private void onEarlyTimer(InternalTimer<StableKey, TimeWindow> timer) throws Exception {
        TimeWindow window = timer.getNamespace();
        if (window.maxTimestamp() > clock.watermark()) {
            fire(timer.getKey(), window, read(window), Firing.EARLY);
        }
    }

    @SuppressWarnings("NullAway") // On JDK 17 it does not see that the key's type argument is nullable.
    private void fire(StableKey key, TimeWindow window, @Nullable Accumulator accumulator, Firing firing) {
        if (accumulator != null) {
            Object value = contents.aggregate().result(accumulator.value);
            emit(WindowResult.<@Nullable Object, Object>of(
                    key.value(), window.getStart(), window.getEnd(), value, clock.watermark(), firing));
        }
    }
}

package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.OpenCount;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Runs a {@link KeyedLogic}. A key is held only while it has state or a timer. */
final class ProcessOperator<T> extends Operator<T> implements KeyedLogic.Scope {
    private static final class Entry {
        final Object key;
        final Map<Long, Timer> timers = new HashMap<>(2);

        @Nullable
        Object state;

        Entry(Object key) {
            this.key = key;
        }
    }

    /** Timers of one time fire in the order they were set. */
    private record Timer(long time, long sequence, Entry entry) {}

    private final KeyedLogic<T> logic;
    private final Map<Object, Entry> entries = new HashMap<>();
    private final NavigableSet<Timer> timers =
            new TreeSet<>(Comparator.<Timer>comparingLong(Timer::time).thenComparingLong(Timer::sequence));
    private long sequence;
    private @Nullable Entry current;

    ProcessOperator(KeyedLogic<T> logic, Output output, OpenCount open) {
        super(output, open);
        this.logic = logic;
    }

    @Override
    public Outcome add(Object key, T event, long timestamp, long operand) {
        current = entries.computeIfAbsent(key, Entry::new);
        logic.onEvent(event, timestamp, this);
        leave();
        return Outcome.WINDOWED;
    }

    /** There is no telling what the user's function will do. */
    @Override
    boolean wouldOpen(Object key, long eventTimestamp) {
        return true;
    }

    @Override
    void onDeadline(long previous) {
        while (!timers.isEmpty() && timers.first().time() <= watermark) {
            Timer timer = timers.first();
            current = timer.entry();
            cancelTimer(timer.time());
            logic.onTimer(timer.time(), this);
            leave();
        }
        deadline = nextDue().orElse(Long.MAX_VALUE);
    }

    @Override
    public OptionalLong nextDue() {
        return timers.isEmpty()
                ? OptionalLong.empty()
                : OptionalLong.of(timers.first().time());
    }

    @Override
    public String dueName() {
        return "timer";
    }

    private void leave() {
        Entry entry = entry();
        if (entry.state == null && entry.timers.isEmpty()) {
            entries.remove(entry.key);
        }
        current = null;
    }

    private Entry entry() {
        return Objects.requireNonNull(current);
    }

    @Override
    public Object key() {
        return entry().key;
    }

    @Override
    public long watermark() {
        return watermark;
    }

    @Override
    public @Nullable Object state() {
        return entry().state;
    }

    @Override
    public void setState(@Nullable Object state) {
        Entry entry = entry();
        open.value += (state == null ? 0 : 1) - (entry.state == null ? 0 : 1);
        entry.state = state;
    }

    @Override
    public void setTimer(long time) {
        Timer timer = new Timer(time, sequence++, entry());
        if (timer.entry().timers.putIfAbsent(time, timer) == null) {
            timers.add(timer);
            open.value++;
            deadline = Math.min(deadline, time);
        }
    }

    @Override
    public void cancelTimer(long time) {
        Timer timer = entry().timers.remove(time);
        if (timer != null) {
            timers.remove(timer);
            open.value--;
        }
    }

    @Override
    public void emit(Object result, long time) {
        output.result(result, time);
    }
}

package dev.tidemark.pipeline;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Runs a {@link KeyedProcess}. A key is held only while it has state or a timer. */
final class ProcessOperator<K, T, S, R> extends Operator<T> implements KeyedProcess.Context<K, S, R> {
    private static final class Entry<K, S> {
        final K key;
        final Map<Long, Timer<K, S>> timers = new HashMap<>(2);

        @Nullable
        S state;

        Entry(K key) {
            this.key = key;
        }
    }

    /** Timers of one time fire in the order they were set. */
    private record Timer<K, S>(long time, long sequence, Entry<K, S> entry) {}

    private final KeyedProcess<K, ? super T, S, R> process;
    private final PipelineClock clock;
    private final Map<K, Entry<K, S>> entries = new HashMap<>();
    private final NavigableSet<Timer<K, S>> timers =
            new TreeSet<>(Comparator.<Timer<K, S>>comparingLong(Timer::time).thenComparingLong(Timer::sequence));
    private long sequence;
    private @Nullable Entry<K, S> current;
    private long timestamp;

    private ProcessOperator(KeyedProcess<K, ? super T, S, R> process, Outbox outbox, PipelineClock clock) {
        super(outbox);
        this.process = process;
        this.clock = clock;
    }

    static <K, T, S, R> Operator<T> of(KeyedProcess<K, ? super T, S, R> process, Outbox outbox, PipelineClock clock) {
        return new ProcessOperator<K, T, S, R>(process, outbox, clock);
    }

    @Override
    @SuppressWarnings("unchecked") // Job pairs the process with its key function.
    Outcome add(Object key, T event, long eventTimestamp, long operand) {
        enter(entries.computeIfAbsent((K) key, Entry::new), eventTimestamp);
        process.onEvent(event, this);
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
            Timer<K, S> timer = timers.first();
            enter(timer.entry(), timer.time());
            cancelTimer(timer.time());
            process.onTimer(timer.time(), this);
            leave();
        }
        deadline = nextDue().orElse(Long.MAX_VALUE);
    }

    @Override
    OptionalLong nextDue() {
        return timers.isEmpty()
                ? OptionalLong.empty()
                : OptionalLong.of(timers.first().time());
    }

    @Override
    String dueName() {
        return "timer";
    }

    private void enter(Entry<K, S> entry, long time) {
        current = entry;
        timestamp = time;
        clock.beforeCallback();
    }

    private void leave() {
        Entry<K, S> entry = entry();
        if (entry.state == null && entry.timers.isEmpty()) {
            entries.remove(entry.key);
        }
        current = null;
    }

    private Entry<K, S> entry() {
        if (current == null) {
            throw new IllegalStateException("A process context is valid only inside onEvent and onTimer");
        }
        return current;
    }

    @Override
    public K key() {
        return entry().key;
    }

    @Override
    public long timestamp() {
        return timestamp;
    }

    @Override
    public long watermark() {
        return watermark;
    }

    @Override
    public @Nullable S state() {
        return entry().state;
    }

    @Override
    public void setState(@Nullable S state) {
        Entry<K, S> entry = entry();
        open += (state == null ? 0 : 1) - (entry.state == null ? 0 : 1);
        entry.state = state;
    }

    @Override
    public void setTimer(long time) {
        Timer<K, S> timer = new Timer<>(time, sequence++, entry());
        if (timer.entry().timers.putIfAbsent(time, timer) == null) {
            timers.add(timer);
            open++;
            deadline = Math.min(deadline, time);
        }
    }

    @Override
    public void cancelTimer(long time) {
        Timer<K, S> timer = entry().timers.remove(time);
        if (timer != null) {
            timers.remove(timer);
            open--;
        }
    }

    @Override
    public void emit(R result) {
        entry();
        outbox.result(Objects.requireNonNull(result, "A process emitted null"));
    }
}

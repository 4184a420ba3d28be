package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.DeadlineHeap;
import dev.tidemark.internal.state.Slots;
import java.util.Arrays;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Holds each event until the watermark reaches it, and then gives it to a process before the timers of its time. */
final class InOrderProcess<T> extends Around<T> {
    private final ProcessOperator<T> process;
    private final Slots slots = new Slots();
    private final DeadlineHeap waiting = new DeadlineHeap();

    /** The key and the event of each slot, side by side. */
    private @Nullable Object[] held = new Object[32];

    private long arrivals;

    InOrderProcess(ProcessOperator<T> process) {
        super(process);
        this.process = process;
    }

    @Override
    public Outcome add(Object key, T event, long timestamp, long operand) {
        if (timestamp <= watermark) {
            return Outcome.LATE;
        }
        int slot = slots.take();
        if (2 * slot == held.length) {
            held = Arrays.copyOf(held, 4 * slot);
        }
        held[2 * slot] = key;
        held[2 * slot + 1] = event;
        waiting.add(slot, timestamp, arrivals++);
        open.value++;
        return Outcome.WINDOWED;
    }

    @Override
    void onDeadline(long previous) {
        process.watermark = watermark;
        while (!waiting.isEmpty() && waiting.earliest() <= watermark) {
            long time = waiting.earliest();
            if (process.deadline < time) {
                process.fireUpTo(time - 1);
            }
            release(waiting.earliestId(), time);
        }
        process.advance(watermark);
    }

    @SuppressWarnings("unchecked") // Only add stores events.
    private void release(int slot, long time) {
        Object key = Objects.requireNonNull(held[2 * slot]);
        T event = (T) Objects.requireNonNull(held[2 * slot + 1]);
        held[2 * slot] = null;
        held[2 * slot + 1] = null;
        waiting.remove(slot);
        slots.give(slot);
        open.value--;
        process.add(key, event, time, 0);
    }

    @Override
    public OptionalLong nextDue() {
        return waiting.isEmpty() ? process.nextDue() : earlier(OptionalLong.of(waiting.earliest()), process.nextDue());
    }

    @Override
    public String dueName() {
        return !waiting.isEmpty() && waiting.earliest() == nextDue().getAsLong() ? "event" : "timer";
    }
}

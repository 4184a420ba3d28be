package dev.tidemark.internal.operator;

import dev.tidemark.internal.codec.ValueReader;
import dev.tidemark.internal.state.DeadlineHeap;
import dev.tidemark.internal.state.Slots;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import java.util.Arrays;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Holds each event until the watermark reaches it, and then hands it over before the timers of its time. The events are
 * not in a store of their key, since those of equal time keep their order of arrival across all keys.
 */
final class InOrderOperator<T> extends ForwardingOperator<T> {
    private final KeyedOperator<T> keyed;
    private final Slots slots = new Slots();
    private final DeadlineHeap waiting = new DeadlineHeap();

    /** The key and the event of each slot, side by side. */
    private @Nullable Object[] held = new Object[32];

    private long arrivals;

    InOrderOperator(KeyedOperator<T> keyed) {
        super(keyed);
        this.keyed = keyed;
    }

    @Override
    public Outcome add(Object key, T event, long timestamp, long operand) {
        if (timestamp <= watermark) {
            return Outcome.LATE;
        }
        hold(key, event, timestamp, arrivals++);
        return Outcome.WINDOWED;
    }

    private void hold(Object key, Object event, long timestamp, long arrival) {
        int slot = slots.take();
        if (2 * slot == held.length) {
            held = Arrays.copyOf(held, 4 * slot);
        }
        held[2 * slot] = key;
        held[2 * slot + 1] = event;
        waiting.add(slot, timestamp, arrival);
        open.value++;
    }

    @Override
    void onDeadline(long previous) {
        keyed.watermark = watermark;
        while (!waiting.isEmpty() && waiting.earliest() <= watermark) {
            long time = waiting.earliest();
            if (keyed.deadline < time) {
                keyed.fireUpTo(time - 1);
            }
            release(waiting.earliestId(), time);
        }
        keyed.advance(watermark);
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
        keyed.take(key, event, time);
    }

    @Override
    public void save(StateWriter out) {
        keyed.save(out);
        out.bytes.count(waiting.size());
        for (int position = 0; position < waiting.size(); position++) {
            int slot = waiting.idAt(position);
            out.key(Objects.requireNonNull(held[2 * slot]));
            out.bytes.value(held[2 * slot + 1], out.types.event());
            out.time(waiting.deadline(slot));
            out.rank(waiting.rank(slot));
        }
    }

    @Override
    void restoreState(StateReader in) {
        keyed.restoreState(in);
        for (int left = in.bytes.count(); left > 0; left--) {
            Object key = in.key();
            Object event = ValueReader.present(in.bytes.value(in.types.event()));
            long time = in.time();
            long arrival = in.rank();
            in.bytes.require(time > watermark, "an event waits behind the watermark");
            hold(key, event, time, arrival);
            arrivals = Math.max(arrivals, arrival + 1);
        }
    }

    @Override
    public OptionalLong nextDue() {
        return waiting.isEmpty() ? keyed.nextDue() : earlier(OptionalLong.of(waiting.earliest()), keyed.nextDue());
    }

    @Override
    public String dueName() {
        return !waiting.isEmpty() && waiting.earliest() == nextDue().getAsLong() ? "event" : "timer";
    }
}

package dev.tidemark.internal.operator;

import dev.tidemark.internal.codec.ValueReader;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import dev.tidemark.internal.store.EventGroup;
import dev.tidemark.internal.store.EventQueue;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Holds each event until the watermark reaches it, and then hands it over before the timers of its time. The events are
 * not in a store of their key, since those of equal time keep their order of arrival across all keys.
 */
final class InOrderOperator<T> extends ForwardingOperator<T> {
    private final KeyedOperator<T> keyed;
    private final KeyedLogic.@Nullable AfterPeers<T> peers;
    private final EventQueue waiting = new EventQueue();

    InOrderOperator(KeyedOperator<T> keyed) {
        super(keyed);
        this.keyed = keyed;
        this.peers = keyed.logic instanceof KeyedLogic.AfterPeers<T> logic ? logic : null;
    }

    @Override
    public Outcome add(Object key, T event, long timestamp, long operand) {
        if (timestamp <= watermark) {
            // The logic decides whether it is late.
            return keyed.add(key, event, timestamp, operand);
        }
        waiting.add(timestamp, key, event);
        open.value++;
        return Outcome.WINDOWED;
    }

    @Override
    void onDeadline(long previous) {
        keyed.watermark = watermark;
        while (!waiting.isEmpty() && waiting.firstTime() <= watermark) {
            release(waiting.removeFirst());
        }
        keyed.advance(watermark);
    }

    @SuppressWarnings("unchecked") // Only add stores events.
    private void release(EventGroup events) {
        long time = events.time;
        if (peers != null) {
            fireBefore(time);
            open.value -= events.size();
            keyed.watermark = time;
            keyed.takePeers(peers, events);
            keyed.watermark = watermark;
            return;
        }
        for (int index = 0; index < events.size(); index++) {
            fireBefore(time);
            open.value--;
            keyed.take(events.key(index), (T) events.event(index), time);
        }
    }

    private void fireBefore(long time) {
        if (keyed.deadline < time) {
            keyed.fireUpTo(time - 1);
        }
    }

    @Override
    public void save(StateWriter out) {
        keyed.save(out);
        List<EventGroup> groups = waiting.groups();
        out.bytes.count(groups.stream().mapToInt(EventGroup::size).sum());
        long rank = 0;
        for (EventGroup group : groups) {
            for (int index = 0; index < group.size(); index++) {
                out.key(group.key(index));
                out.bytes.value(group.event(index), out.types.event());
                out.time(group.timeOf(index));
                out.rank(rank++);
            }
        }
    }

    /** A snapshot may have its events in any order. Their ranks tell that of arrival among equal times. */
    @Override
    void restoreState(StateReader in) {
        record Stored(Object key, Object event, long time, long rank) {}
        keyed.restoreState(in);
        List<Stored> events = new ArrayList<>();
        for (int left = in.bytes.count(); left > 0; left--) {
            events.add(
                    new Stored(in.key(), ValueReader.present(in.bytes.value(in.types.event())), in.time(), in.rank()));
        }
        events.sort(Comparator.comparingLong(Stored::rank));
        for (Stored each : events) {
            in.bytes.require(each.time > watermark, "an event waits behind the watermark");
            waiting.add(each.time, each.key, each.event);
            open.value++;
        }
    }

    @Override
    public OptionalLong nextDue() {
        return waiting.isEmpty() ? keyed.nextDue() : earlier(OptionalLong.of(waiting.firstTime()), keyed.nextDue());
    }

    @Override
    public String dueName() {
        return !waiting.isEmpty() && waiting.firstTime() == nextDue().getAsLong() ? "event" : keyed.dueName();
    }
}

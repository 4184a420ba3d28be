package dev.tidemark.flink.internal.combiner;

import static dev.tidemark.internal.state.KeyTable.ABSENT;

import dev.tidemark.flink.internal.slices.Shipment;
import dev.tidemark.flink.internal.slices.Timeline;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.internal.operator.Grid;
import dev.tidemark.internal.operator.WindowLayout;
import dev.tidemark.internal.state.Fold;
import dev.tidemark.internal.state.KeyTable;
import dev.tidemark.internal.state.NoKey;
import dev.tidemark.internal.state.Pane;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.jspecify.annotations.Nullable;

/** The slices or sessions that a combiner holds. Keys are as the user's function gives them, and each has an id. */
final class CombinerBuffer<T> {
    private static final int MOST_KEYS = 1 << 16;
    private static final int MOST_ENTRIES = 1 << 18;
    private static final int MOST_SLICES = 1 << 14;

    /** An accumulator that holds objects may grow with every event. */
    private static final int MOST_EVENTS_IN_OBJECTS = 1 << 18;

    private final Fold<T> fold;
    private final WindowLayout layout;
    private final long mostEvents;
    private final TypeSerializer<Object> keyCopier;
    private final @Nullable TypeSerializer<T> eventCopier;
    private KeyTable ids = new KeyTable();
    private final List<StableKey> keys = new ArrayList<>();
    private final List<Timeline<T>> lines = new ArrayList<>();

    /** Null for sessions, which grow in the timelines. */
    private final @Nullable BufferedSlices<T> slices;

    private int entries;
    private long events;
    private long due = Long.MAX_VALUE;

    /** The second serializer is null unless the sender may change an event after it has passed it on. */
    CombinerBuffer(
            Fold<T> fold, WindowLayout layout, TypeSerializer<Object> keys, @Nullable TypeSerializer<T> reusedEvents) {
        this.fold = fold;
        this.layout = layout;
        slices = layout instanceof Grid fixed ? new BufferedSlices<>(fixed, fold) : null;
        mostEvents = fold.isPrimitive() ? Long.MAX_VALUE : MOST_EVENTS_IN_OBJECTS;
        keyCopier = keys;
        eventCopier = fold.isPrimitive() ? null : reusedEvents;
    }

    /** Adds the event if its key and its slice are held already, which shows that it may be held too. */
    boolean addToSlice(Object key, T event, long time) {
        if (slices == null) {
            return false;
        }
        Pane<T> pane = slices.recent(time);
        return pane != null && add(slices, pane, key, event, time);
    }

    private boolean add(BufferedSlices<T> held, Pane<T> pane, Object key, T event, long time) {
        int hash = KeyTable.hash(key);
        int cell = pane.find(key, hash);
        int id = cell == ABSENT ? ids.find(key, hash) : 0;
        if (id == ABSENT) {
            return false;
        }
        T kept = keep(event);
        long operand = fold.read(kept, time);
        if (cell == ABSENT) {
            held.start(pane, ids.key(id), hash, id, kept, operand);
            entries++;
        } else {
            held.add(pane, cell, kept, operand);
        }
        events++;
        return true;
    }

    int idOf(Object key) {
        return ids.find(key, KeyTable.hash(key));
    }

    /** Gives an id to a key that has none. */
    int open(StableKey key) {
        StableKey kept = new StableKey(key.hash(), keyCopier.copy(key.value()));
        Object value = Objects.requireNonNullElse(kept.value(), NoKey.INSTANCE);
        keys.add(kept);
        lines.add(new Timeline<>(fold));
        return ids.add(value, KeyTable.hash(value));
    }

    void add(int id, T event, long time, long dueAt) {
        due = Math.min(due, dueAt);
        if (slices != null) {
            add(slices, slices.paneOf(time), ids.key(id), event, time);
            return;
        }
        Timeline<T> line = lines.get(id);
        T kept = keep(event);
        entries -= line.size();
        line.add(layout.sliceStart(time), layout.sliceEnd(time), layout.mergeDistance(), kept, fold.read(kept, time));
        entries += line.size();
        events++;
    }

    private T keep(T event) {
        return eventCopier == null ? event : eventCopier.copy(event);
    }

    boolean isFull() {
        return events >= mostEvents
                || entries >= MOST_ENTRIES
                || lines.size() >= MOST_KEYS
                || (slices != null && slices.size() >= MOST_SLICES);
    }

    /** Returns the first watermark that must not overtake what is held. */
    long due() {
        return due;
    }

    long events() {
        return events;
    }

    int keys() {
        return lines.size();
    }

    void drain(Consumer<Shipment<T>> out) {
        if (lines.isEmpty()) {
            return;
        }
        if (slices != null) {
            slices.moveTo(lines);
        }
        for (int id = 0; id < lines.size(); id++) {
            out.accept(new Shipment.Combined<>(keys.get(id), lines.get(id)));
        }
        // A table that was once large would be cleared at that size ever after.
        if (ids.capacity() > 16 * lines.size()) {
            ids = new KeyTable();
        }
        ids.clear();
        keys.clear();
        lines.clear();
        entries = 0;
        events = 0;
        due = Long.MAX_VALUE;
    }
}

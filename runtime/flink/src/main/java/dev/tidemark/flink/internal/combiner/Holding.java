package dev.tidemark.flink.internal.combiner;

import dev.tidemark.flink.internal.slices.Shipment;
import dev.tidemark.flink.internal.slices.Slicing;
import dev.tidemark.flink.internal.slices.Timeline;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.internal.state.Fold;
import dev.tidemark.internal.state.KeyTable;
import dev.tidemark.internal.state.NoKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.jspecify.annotations.Nullable;

/** The slices or sessions that a combiner holds, by key. */
final class Holding<T> {
    /** With these limits a numeric aggregate holds 30 MB at most. */
    static final int MOST_KEYS = 1 << 16;

    static final int MOST_ENTRIES = 1 << 18;

    /** An accumulator that holds objects may grow with every event. */
    static final int MOST_EVENTS_IN_OBJECTS = 1 << 18;

    private final Fold<T> fold;
    private final Slicing slicing;
    private final int reach;
    private final long mostEvents;
    private final TypeSerializer<Object> keyCopier;
    private final @Nullable TypeSerializer<T> eventCopier;
    private final KeyTable ids = new KeyTable();
    private final List<StableKey> keys = new ArrayList<>();
    private final List<Timeline<T>> lines = new ArrayList<>();
    private int entries;
    private long events;
    private long due = Long.MAX_VALUE;

    /** The second serializer is null unless the sender may change an event after it has passed it on. */
    Holding(Fold<T> fold, Slicing slicing, TypeSerializer<Object> keys, @Nullable TypeSerializer<T> reusedEvents) {
        this.fold = fold;
        this.slicing = slicing;
        reach = slicing.reach();
        mostEvents = fold.isPrimitive() ? Long.MAX_VALUE : MOST_EVENTS_IN_OBJECTS;
        keyCopier = keys;
        eventCopier = fold.isPrimitive() ? null : reusedEvents;
    }

    /** Takes a key as the user's function gives it. */
    @Nullable
    Timeline<T> find(Object key) {
        int id = ids.find(key, KeyTable.hash(key));
        return id == KeyTable.ABSENT ? null : lines.get(id);
    }

    Timeline<T> open(StableKey key) {
        StableKey kept = new StableKey(key.hash(), keyCopier.copy(key.value()));
        Object value = Objects.requireNonNullElse(kept.value(), NoKey.INSTANCE);
        ids.add(value, KeyTable.hash(value));
        Timeline<T> line = new Timeline<>(fold);
        keys.add(kept);
        lines.add(line);
        return line;
    }

    /** Adds the event if the key holds its slice, which is then not due. */
    boolean addToSlice(Timeline<T> line, T event, long time) {
        if (reach != 0) {
            return false;
        }
        int index = line.floor(time);
        if (index < 0 || time >= line.end(index)) {
            return false;
        }
        T kept = keep(event);
        line.addTo(index, kept, fold.read(kept, time));
        events++;
        return true;
    }

    void add(Timeline<T> line, T event, long time, long dueAt) {
        T kept = keep(event);
        entries -= line.size();
        line.add(slicing.start(time), slicing.end(time), reach, kept, fold.read(kept, time));
        entries += line.size();
        events++;
        due = Math.min(due, dueAt);
    }

    private T keep(T event) {
        return eventCopier == null ? event : eventCopier.copy(event);
    }

    boolean isFull() {
        return events >= mostEvents || entries >= MOST_ENTRIES || lines.size() >= MOST_KEYS;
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

    void empty(Consumer<Shipment<T>> out) {
        if (lines.isEmpty()) {
            return;
        }
        for (int id = 0; id < lines.size(); id++) {
            out.accept(new Shipment.Combined<>(keys.get(id), lines.get(id)));
        }
        ids.clear();
        keys.clear();
        lines.clear();
        entries = 0;
        events = 0;
        due = Long.MAX_VALUE;
    }
}

package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.KeyTable;
import dev.tidemark.internal.state.OpenCount;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import dev.tidemark.internal.store.EventGroup;
import dev.tidemark.internal.store.NumberQueue;
import dev.tidemark.internal.store.SingleTimers;
import dev.tidemark.internal.store.TimeStore;
import dev.tidemark.internal.store.TimerQueue;
import dev.tidemark.internal.store.Timers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Runs a {@link KeyedLogic} in a pipeline and in a snapshot. A key is held only while it has state or a timer. */
final class KeyedOperator<T> extends Operator<T> implements KeyedLogic.Scope, TimeStore.Storage {
    final KeyedLogic<T> logic;
    private final KeyTable keys = new KeyTable();
    private final TimerQueue timers;
    private final EndlessTimers endless = new EndlessTimers();
    private final KeyedLogic.State[] declared;

    /** For each key's id, a cell for each declared state: its value, or its {@link TimeStore}. */
    private @Nullable Object[] cells = new Object[0];

    /** The id of the key that the logic is being called for. */
    private int current;

    @SuppressWarnings("UnusedVariable") // Without it the JIT would remove the reads.
    private int prefetched;

    private final int[] idsOfPeers = new int[64];

    private boolean inTimer;
    private long firing;

    KeyedOperator(KeyedLogic<T> logic, Output output, OpenCount open) {
        super(output, open);
        this.logic = logic;
        this.timers = logic.hasOneTimer() ? new SingleTimers() : new Timers();
        this.declared = logic.states().toArray(KeyedLogic.State[]::new);
    }

    @Override
    public long read(T event, long timestamp) {
        logic.check(event, timestamp);
        return 0;
    }

    @Override
    public Outcome add(Object key, T event, long timestamp, long operand) {
        if (logic.isLate(event, timestamp, watermark)) {
            return Outcome.LATE;
        }
        take(key, event, timestamp);
        return Outcome.WINDOWED;
    }

    /** Gives the logic an event that is not late. */
    void take(Object key, T event, long timestamp) {
        select(key);
        logic.onEvent(event, timestamp, this);
        dropKeyIfUnused();
    }

    /** Gives the logic all events of one time, and then each again. Their keys are looked up once. */
    @SuppressWarnings("unchecked") // The queue has only this step's events.
    void takePeers(KeyedLogic.AfterPeers<T> step, EventGroup events) {
        int count = events.size();
        int[] ids = count > idsOfPeers.length ? new int[count] : idsOfPeers;
        // The events and their keys' state have left the processor's cache by now. A short loop waits for many at once.
        int read = 0;
        for (int index = 0; index < count; index++) {
            read += events.event(index) instanceof EventGroup ? 1 : 0;
        }
        for (int index = 0; index < count; index++) {
            select(events.key(index));
            ids[index] = current;
        }
        for (int index = 0; index < count; index++) {
            read += cells[ids[index] * declared.length] instanceof NumberQueue numbers ? (int) numbers.firstTime() : 0;
        }
        prefetched = read;
        for (int index = 0; index < count; index++) {
            current = ids[index];
            step.onEvent((T) events.event(index), events.time, this);
        }
        for (int index = 0; index < count; index++) {
            current = ids[index];
            step.afterPeers((T) events.event(index), events.time, this);
        }
        for (int index = 0; index < count; index++) {
            current = ids[index];
            if (keys.isInUse(current)) {
                dropKeyIfUnused();
            }
        }
    }

    private void select(Object key) {
        int hash = KeyTable.hash(key);
        int id = keys.find(key, hash);
        current = id == KeyTable.ABSENT ? addKey(key, hash) : id;
    }

    private int addKey(Object key, int hash) {
        int id = keys.add(key, hash);
        if (id * declared.length == cells.length) {
            cells = Arrays.copyOf(cells, keys.capacity() * declared.length);
        }
        return id;
    }

    private void dropKeyIfUnused() {
        if (!isUsed(current)) {
            keys.remove(current);
            Arrays.fill(cells, current * declared.length, (current + 1) * declared.length, null);
        }
    }

    private boolean isUsed(int id) {
        boolean used = timers.has(id);
        for (int index = 0; !used && index < declared.length; index++) {
            used = content(id, index) != null;
        }
        return used;
    }

    /** An empty store counts as nothing. */
    private @Nullable Object content(int id, int index) {
        Object cell = cells[id * declared.length + index];
        return cell instanceof TimeStore<?> store && store.isEmpty() ? null : cell;
    }

    @SuppressWarnings("ReferenceEquality") // Declarations are constants.
    private int cellOf(KeyedLogic.State state) {
        int index = 0;
        while (declared[index] != state) {
            index++;
        }
        return current * declared.length + index;
    }

    /** There is no telling what the logic will store. */
    @Override
    public boolean wouldOpen(Object key, long timestamp) {
        return true;
    }

    @Override
    void onDeadline(long previous) {
        fireUpTo(watermark);
    }

    /** Fires the timers up to a time that the watermark has reached. */
    void fireUpTo(long time) {
        inTimer = true;
        for (firing = timers.firstTime(); firing <= time && !timers.isEmpty(); firing = timers.firstTime()) {
            current = timers.firstOwner();
            cancelTimer(firing);
            logic.onTimer(firing, this);
            dropKeyIfUnused();
        }
        inTimer = false;
        deadline = firing;
    }

    @Override
    public OptionalLong nextDue() {
        return timers.isEmpty() ? OptionalLong.empty() : OptionalLong.of(timers.firstTime());
    }

    @Override
    public void save(StateWriter out) {
        int[] places = new int[keys.idLimit()];
        int used = 0;
        for (int id = 0; id < places.length; id++) {
            places[id] = isUsed(id) ? used++ : KeyTable.ABSENT;
        }
        out.bytes.count(used);
        for (int id = 0; id < places.length; id++) {
            if (places[id] != KeyTable.ABSENT) {
                out.key(keys.key(id));
                for (int index = 0; index < declared.length; index++) {
                    save(content(id, index), declared[index].content(), out);
                }
            }
        }
        timers.save(out, places);
    }

    private void save(@Nullable Object cell, KeyedLogic.Content content, StateWriter out) {
        out.bytes.flag(cell != null);
        if (cell instanceof TimeStore<?> store) {
            List<TimeStore.Entry<?>> entries = new ArrayList<>();
            store.forEach(entries::add);
            out.bytes.count(entries.size());
            for (TimeStore.Entry<?> entry : entries) {
                out.time(entry.time());
                out.bytes.flag(entry.marked());
                logic.save(entry.value(), content, out);
            }
        } else if (cell != null) {
            logic.save(cell, content, out);
        }
    }

    @Override
    void restoreState(StateReader in) {
        for (int left = in.countOfKeys(keys); left > 0; left--) {
            Object key = in.key();
            current = addKey(key, in.hashOfNew(key, keys));
            for (KeyedLogic.State state : declared) {
                if (in.bytes.flag()) {
                    restore(state, in);
                }
            }
        }
        for (int left = in.bytes.count(); left > 0; left--) {
            int owner = in.bytes.below(keys.idLimit());
            in.bytes.require(timers.restore(owner, in.time(), in.rank()), "it has a timer twice");
            open.value++;
        }
        deadline = timers.firstTime();
    }

    @SuppressWarnings("NullAway") // A store takes an accumulator that is null.
    private void restore(KeyedLogic.State state, StateReader in) {
        if (state instanceof KeyedLogic.Store<?>) {
            for (int left = in.bytes.count(); left > 0; left--) {
                long time = in.time();
                boolean marked = in.bytes.flag();
                storeIn(cellOf(state)).add(time, logic.restore(state.content(), in), marked);
            }
        } else {
            put(cellOf(state), logic.restore(state.content(), in));
        }
    }

    @Override
    public String dueName() {
        return logic.timerName();
    }

    @Override
    public Object key() {
        return keys.key(current);
    }

    @Override
    public long watermark() {
        return watermark;
    }

    @Override
    @SuppressWarnings("unchecked") // Only set fills the cell.
    public <V> @Nullable V get(KeyedLogic.Value<V> state) {
        return (V) cells[cellOf(state)];
    }

    @Override
    public <V> void set(KeyedLogic.Value<V> state, @Nullable V value) {
        put(cellOf(state), value);
    }

    private void put(int cell, @Nullable Object value) {
        open.value += weightOf(value) - weightOf(cells[cell]);
        cells[cell] = value;
    }

    private static int weightOf(@Nullable Object value) {
        return value == null ? 0 : value instanceof NumberQueue numbers ? numbers.size() : 1;
    }

    @Override
    public void resized(int entries) {
        open.value += entries;
    }

    @Override
    public <V> TimeStore<V> store(KeyedLogic.Store<V> state) {
        return storeIn(cellOf(state));
    }

    @SuppressWarnings("unchecked") // The declaration fixes what a cell holds.
    private <V> TimeStore<V> storeIn(int cell) {
        if (cells[cell] == null) {
            cells[cell] = new TimeStore<V>(this);
        }
        return (TimeStore<V>) Objects.requireNonNull(cells[cell]);
    }

    /** Each value in a store counts towards {@code maxOpenWindows}. */
    @Override
    public void added(int values) {
        open.value += values;
    }

    @Override
    public void setTimer(long time) {
        if (inTimer && !logic.hasOneTimer()) {
            endless.check(key(), firing, time, watermark);
        }
        if (timers.set(current, time)) {
            open.value++;
        }
        deadline = Math.min(deadline, time);
    }

    @Override
    public void cancelTimer(long time) {
        if (timers.cancel(current, time)) {
            open.value--;
        }
    }

    @Override
    public void emit(Object result, long time) {
        output.result(result, time);
    }
}

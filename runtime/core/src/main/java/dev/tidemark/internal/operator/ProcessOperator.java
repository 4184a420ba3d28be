package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.KeyTable;
import dev.tidemark.internal.state.OpenCount;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import dev.tidemark.internal.state.Timers;
import java.util.Arrays;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Runs a {@link KeyedLogic}. A key is held only while it has state or a timer. */
final class ProcessOperator<T> extends Operator<T> implements KeyedLogic.Scope {
    private final KeyedLogic<T> logic;
    private final KeyTable keys = new KeyTable();
    private final Timers timers = new Timers();
    private final EndlessTimers endless = new EndlessTimers();
    private @Nullable Object[] states = new Object[0];

    /** The id of the key that the logic is being called for. */
    private int current;

    private boolean inTimer;
    private long firing;

    ProcessOperator(KeyedLogic<T> logic, Output output, OpenCount open) {
        super(output, open);
        this.logic = logic;
    }

    @Override
    public Outcome add(Object key, T event, long timestamp, long operand) {
        int hash = KeyTable.hash(key);
        int id = keys.find(key, hash);
        current = id == KeyTable.ABSENT ? addKey(key, hash) : id;
        logic.onEvent(event, timestamp, this);
        dropKeyIfUnused();
        return Outcome.WINDOWED;
    }

    private int addKey(Object key, int hash) {
        int id = keys.add(key, hash);
        if (id == states.length) {
            states = Arrays.copyOf(states, keys.capacity());
        }
        return id;
    }

    private void dropKeyIfUnused() {
        if (!timers.has(current) && states[current] == null) {
            keys.remove(current);
        }
    }

    /** There is no telling what the user's function will do. */
    @Override
    boolean wouldOpen(Object key, long timestamp) {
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
            places[id] = states[id] != null || timers.has(id) ? used++ : KeyTable.ABSENT;
        }
        out.bytes.count(used);
        for (int id = 0; id < places.length; id++) {
            Object state = states[id];
            if (places[id] != KeyTable.ABSENT) {
                out.key(keys.key(id));
                out.bytes.flag(state != null);
            }
            if (state != null) {
                logic.saveState(state, out);
            }
        }
        timers.save(out, places);
    }

    @Override
    public void restore(StateReader in) {
        for (int left = in.countOfKeys(keys); left > 0; left--) {
            Object key = in.key();
            current = addKey(key, in.hashOfNew(key, keys));
            setState(in.bytes.flag() ? logic.restoreState(in) : null);
        }
        for (int left = in.bytes.count(); left > 0; left--) {
            int owner = in.bytes.below(keys.idLimit());
            in.bytes.require(timers.restore(owner, in.time(), in.rank()), "it has a timer twice");
            open.value++;
        }
        deadline = timers.firstTime();
    }

    @Override
    public String dueName() {
        return "timer";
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
    public @Nullable Object state() {
        return states[current];
    }

    @Override
    public void setState(@Nullable Object state) {
        open.value += (state == null ? 0 : 1) - (states[current] == null ? 0 : 1);
        states[current] = state;
    }

    @Override
    public void setTimer(long time) {
        if (inTimer) {
            endless.check(key(), firing, time, watermark);
        }
        if (timers.set(current, time)) {
            open.value++;
            deadline = Math.min(deadline, time);
        }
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

package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.Accumulators;
import dev.tidemark.internal.state.Batch;
import dev.tidemark.internal.state.KeyTable;
import dev.tidemark.internal.state.OpenCount;
import dev.tidemark.internal.state.Pane;
import dev.tidemark.internal.state.Panes;
import dev.tidemark.internal.state.RecentPanes;
import dev.tidemark.internal.state.SessionList;
import dev.tidemark.internal.state.Slots;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.Millis;
import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Sessions. Each key has one deadline, for all its sessions. An event that extends a session may leave the deadline where
 * it is; when that comes too early, it is merely set anew.
 */
sealed class SessionWindows<T> extends WindowOperator<T> permits SlicedSessions {
    final long gap;
    final KeyTable keys = new KeyTable();
    final SessionDeadlines deadlines = new SessionDeadlines();
    final Accumulators<T> accumulators;
    SessionList[] lists = new SessionList[0];
    private final Slots cells = new Slots();
    private final SessionBatch<T> batch;
    private final int batchFrom;

    /** Sessions that end together fire in the order in which their keys came. */
    long keysAdded;

    SessionWindows(JobPlan.Windowed<T> stage, long gap, Output output, OpenCount open) {
        super(stage, output, open);
        this.gap = gap;
        this.accumulators = fold.newColumn();
        this.batch = new SessionBatch<>(this);
        // Early results look at a session after each event.
        this.batchFrom = fold.isPrimitive() && stage.earlyInterval() == 0 ? Batch.LARGE_PANE : Integer.MAX_VALUE;
    }

    @Override
    public Outcome add(Object key, T event, long timestamp, long operand) {
        long last = timestamp + gap - 1;
        if (last <= watermark) {
            return addBehindWatermark(key, event, timestamp, operand);
        }
        deadline = Math.min(deadline, last);
        if (keys.idLimit() < batchFrom) {
            int cell = cellOnTime(key, KeyTable.hash(key), timestamp);
            if (cell < 0) {
                accumulators.start(~cell, event, operand);
            } else {
                accumulators.add(cell, event, operand);
            }
        } else {
            batch.add(key, event, timestamp, operand);
        }
        return Outcome.WINDOWED;
    }

    @Override
    public final void catchUp() {
        batch.flush();
    }

    /**
     * Does all but the aggregate's part for an event whose session had not fired when it came. The watermark may have
     * moved since. It returns the session's cell, or its complement {@code ~cell} if the session is new.
     */
    final int cellOnTime(Object key, int hash, long timestamp) {
        int id = findOrAddKey(key, hash, timestamp + gap - 1);
        SessionList sessions = lists[id];
        int at = sessions.firstEndingFrom(timestamp);
        if (!touches(sessions, at, timestamp)) {
            deadlines.noLaterThan(id, timestamp + gap - 1);
            return ~startSession(sessions, at, timestamp);
        }
        extend(sessions, at, timestamp);
        long last = sessions.end(at) - 1;
        if (lateness > 0) {
            // The session may have fired, and is then due again before it would have been dropped.
            deadlines.noLaterThan(id, last);
        }
        if (at == sessions.first()) {
            deadlines.postponeIfFar(id, last);
        }
        return sessions.cell(at);
    }

    private Outcome addBehindWatermark(Object key, T event, long timestamp, long operand) {
        catchUp();
        if (isDropped(timestamp + gap - 1) && !touchesSession(key, timestamp)) {
            return Outcome.LATE;
        }
        int id = findOrAddKey(key, KeyTable.hash(key), deadlineOf(timestamp + gap - 1));
        SessionList sessions = lists[id];
        int at = sessions.firstEndingFrom(timestamp);
        if (touches(sessions, at, timestamp)) {
            extend(sessions, at, timestamp);
            accumulators.add(sessions.cell(at), event, operand);
        } else {
            accumulators.start(startSession(sessions, at, timestamp), event, operand);
            // The list may have moved to make room.
            at = sessions.firstEndingFrom(timestamp);
        }
        long last = sessions.end(at) - 1;
        deadlines.noLaterThan(id, deadlineOf(last));
        deadline = Math.min(deadline, deadlineOf(last));
        if (last <= watermark) {
            emit(accumulators, sessions.cell(at), keys.key(id), sessions.start(at), last + 1, Firing.LATE);
        }
        return Outcome.WINDOWED;
    }

    /** {@code at} is the position of the first session that ends at or after the time. */
    private boolean touches(SessionList sessions, int at, long timestamp) {
        return sessions.has(at) && sessions.start(at) <= timestamp + gap;
    }

    /** Returns the cell of the new session, which the caller starts. */
    private int startSession(SessionList sessions, int at, long timestamp) {
        int cell = takeCell();
        sessions.insert(at, timestamp, timestamp + gap, cell);
        return cell;
    }

    /** Widens a session that a time touches, and joins it with the next if they then meet. */
    private void extend(SessionList sessions, int at, long timestamp) {
        long end = Math.max(timestamp + gap, sessions.end(at));
        // No session is shorter than the gap, so an event joins two at most.
        int next = SessionList.next(at);
        if (sessions.has(next) && sessions.start(next) <= end) {
            end = sessions.end(next);
            accumulators.merge(sessions.cell(at), accumulators, sessions.cell(next));
            release(sessions.cell(next));
            sessions.remove(next);
        }
        sessions.setBounds(at, Math.min(timestamp, sessions.start(at)), end);
    }

    private int findOrAddKey(Object key, int hash, long firstDeadline) {
        int id = keys.find(key, hash);
        return id == KeyTable.ABSENT ? addKey(key, hash, firstDeadline) : id;
    }

    /** Adds a cell of a slice, whose events are later than all here and than the watermark that was before. */
    final void append(Pane<T> slice, int from) {
        long start = slice.earliest(from);
        long end = slice.latest(from) + gap;
        int id = findOrAddKey(slice.key(from), slice.hashOf(from), end - 1);
        SessionList sessions = lists[id];
        int at = sessions.last();
        if (at >= sessions.first() && sessions.end(at) >= start) {
            sessions.setBounds(at, sessions.start(at), end);
            accumulators.merge(sessions.cell(at), slice.accumulators, from);
            if (at == sessions.first()) {
                // Now it sinks two levels of the heap on average. Once it came due, it would sink from the top.
                deadlines.postpone(id, end - 1);
            }
        } else {
            int cell = takeCell();
            sessions.insert(SessionList.next(at), start, end, cell);
            accumulators.move(cell, slice.accumulators, from);
            deadlines.noLaterThan(id, end - 1);
        }
    }

    final int takeCell() {
        open.value++;
        return cells.take();
    }

    final int addKey(Object key, int hash, long firstDeadline) {
        int id = keys.add(key, hash);
        if (id == lists.length) {
            lists = Arrays.copyOf(lists, keys.capacity());
        }
        if (lists[id] == null) {
            lists[id] = new SessionList();
        }
        deadlines.add(id, firstDeadline, keysAdded++);
        return id;
    }

    final void release(int cell) {
        accumulators.release(cell, cell + 1);
        cells.give(cell);
        open.value--;
    }

    @Override
    public boolean wouldOpen(Object key, long timestamp) {
        return !touchesSession(key, timestamp) && !isDropped(timestamp + gap - 1);
    }

    private boolean touchesSession(Object key, long timestamp) {
        int id = keys.find(key, KeyTable.hash(key));
        return id != KeyTable.ABSENT && touches(lists[id], lists[id].firstEndingFrom(timestamp), timestamp);
    }

    @Override
    void onDeadline(long previous) {
        deadline = deadlines.earliest();
        for (int visits = 0; deadline <= watermark && !deadlines.isEmpty(); visits++) {
            if (visits % Batch.SIZE == 0 && keys.idLimit() >= Batch.LARGE_PANE) {
                batch.fetchDue();
            }
            visit(deadlines.earliestId(), deadline);
            deadline = deadlines.earliest();
        }
    }

    /** Does only what is due at exactly {@code time}, so that the results of all keys come in order. */
    private void visit(int id, long time) {
        SessionList sessions = lists[id];
        int unfired = sessions.firstEndingFrom(time);
        if (sessions.has(unfired) && sessions.end(unfired) == time) {
            unfired = SessionList.next(unfired);
        }
        if (sessions.has(unfired) && sessions.end(unfired) - 1 == time) {
            emit(accumulators, sessions.cell(unfired), keys.key(id), sessions.start(unfired), time + 1, Firing.ON_TIME);
            unfired = SessionList.next(unfired);
        }
        while (sessions.first() < unfired && dropTime(sessions.end(sessions.first()) - 1) <= time) {
            release(sessions.cell(sessions.first()));
            sessions.removeFirst();
        }
        if (sessions.has(sessions.first())) {
            long nextDrop = dropTime(sessions.end(sessions.first()) - 1);
            deadlines.postpone(id, sessions.has(unfired) ? Math.min(nextDrop, sessions.end(unfired) - 1) : nextDrop);
        } else {
            deadlines.remove(id);
            keys.remove(id);
        }
    }

    @Override
    final long shortest() {
        return gap;
    }

    @Override
    final boolean hasUnfired(Object key, long time) {
        int id = keys.find(key, KeyTable.hash(key));
        if (id == KeyTable.ABSENT) {
            return false;
        }
        int at = lists[id].firstEndingFrom(time + gap);
        return lists[id].has(at) && lists[id].start(at) <= time && lists[id].end(at) - 1 > watermark;
    }

    @Override
    final long fireEarly(Object key, long from, long to, long after) {
        int id = keys.find(key, KeyTable.hash(key));
        SessionList sessions = lists[id];
        // Events in a row that are at most a gap apart are in one session, or were until part of it was dropped.
        int at = sessions.firstEndingFrom(to + gap);
        if (sessions.end(at) - 1 > after) {
            emit(accumulators, sessions.cell(at), keys.key(id), sessions.start(at), sessions.end(at), Firing.EARLY);
        }
        return sessions.end(at) - 1;
    }

    @Override
    public List<WindowResult<?, ?>> peek(@Nullable Object only) {
        List<WindowResult<?, ?>> results = new ArrayList<>();
        keys.forEachId(only, id -> {
            SessionList sessions = lists[id];
            for (int at = firstUnfired(sessions); sessions.has(at); at = SessionList.next(at)) {
                results.add(accumulators.result(
                        sessions.cell(at),
                        keys.key(id),
                        sessions.start(at),
                        sessions.end(at),
                        watermark,
                        Firing.EARLY));
            }
        });
        results.sort(Comparator.comparingLong(WindowResult::end));
        return results;
    }

    final int firstUnfired(SessionList sessions) {
        return sessions.firstEndingFrom(Millis.plus(watermark, 2));
    }

    @Override
    public final void save(StateWriter out) {
        new StoredSessions(this).save(out);
        saveSlices(out);
    }

    void saveSlices(StateWriter out) {
        out.bytes.number(Long.MIN_VALUE);
        out.bytes.count(0);
    }

    @Override
    final void restoreState(StateReader in) {
        restoreSlices(in, new StoredSessions(this).restore(in));
    }

    /**
     * {@code latest} is the time of the latest event in any session. There are slices only if the job had no early results
     * before, and they join the sessions.
     */
    void restoreSlices(StateReader in, long latest) {
        in.bytes.number();
        Panes<T> slices = new Panes<>(fold, new RecentPanes<>(gap, 0));
        in.panes(
                start -> slices.open(checkedSlice(start, latest, in), start + gap - 1, start - 1),
                /* withTimes= */ true);
        for (Pane<T> slice : slices.inOrder()) {
            for (int cell = 0; cell < slice.size(); cell++) {
                append(slice, cell);
            }
        }
        deadline = deadlines.earliest();
    }

    final long checkedSlice(long start, long latest, StateReader in) {
        in.bytes.require(
                start > latest && start - 1 > watermark && start % gap == 0 && start <= Long.MAX_VALUE - gap,
                "a slice has impossible bounds");
        return start;
    }

    @Override
    public OptionalLong nextDue() {
        return earliestLast(firstUnfiredEnds());
    }

    final Map<Object, Long> firstUnfiredEnds() {
        Map<Object, Long> ends = new HashMap<>();
        for (int id = 0; id < keys.idLimit(); id++) {
            int at = firstUnfired(lists[id]);
            if (lists[id].has(at)) {
                ends.put(keys.key(id), lists[id].end(at));
            }
        }
        return ends;
    }

    static OptionalLong earliestLast(Map<Object, Long> ends) {
        return ends.values().stream().mapToLong(end -> end - 1).min();
    }
}

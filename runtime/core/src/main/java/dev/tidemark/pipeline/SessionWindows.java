package dev.tidemark.pipeline;

import dev.tidemark.spi.JobPlan;
import java.util.Arrays;
import java.util.OptionalLong;

/**
 * Sessions. Each key has one deadline, for all its sessions. An event that extends a session leaves the deadline where
 * it is; when that comes too early, it is merely set anew.
 */
final class SessionWindows<T> extends WindowOperator<T> {
    private final long gap;
    private final KeyTable keys = new KeyTable();
    private final DeadlineHeap deadlines = new DeadlineHeap();
    private final Accumulators<T> accumulators;
    private SessionList[] lists = new SessionList[0];
    private int[] freeCells = new int[16];
    private int freeCount;

    SessionWindows(JobPlan.Windowed<T> stage, long gap, Outbox outbox) {
        super(stage, outbox);
        this.gap = gap;
        this.accumulators = Accumulators.of(stage.aggregate());
    }

    @Override
    Outcome add(Object key, T event, long timestamp, long operand) {
        int hash = KeyTable.hash(key);
        int id = keys.find(key, hash);
        long end = timestamp + gap;
        if (id == KeyTable.ABSENT) {
            if (isDropped(end - 1)) {
                return Outcome.LATE;
            }
            id = addKey(key, hash, deadlineOf(end - 1));
        }
        SessionList sessions = lists[id];
        int at = sessions.firstEndingFrom(timestamp);
        long start = timestamp;
        int cell;
        if (sessions.has(at) && sessions.start(at) <= end) {
            start = Math.min(start, sessions.start(at));
            end = Math.max(end, sessions.end(at));
            cell = sessions.cell(at);
            // No session is shorter than the gap, so an event joins two at most.
            int next = SessionList.next(at);
            if (sessions.has(next) && sessions.start(next) <= end) {
                end = sessions.end(next);
                accumulators.merge(cell, sessions.cell(next));
                release(sessions.cell(next));
                sessions.remove(next);
            }
            sessions.setBounds(at, start, end);
            accumulators.add(cell, event, operand);
            if (lateness == 0) {
                return Outcome.WINDOWED;
            }
        } else if (isDropped(end - 1)) {
            return Outcome.LATE;
        } else {
            cell = freeCount > 0 ? freeCells[--freeCount] : Math.toIntExact(open);
            open++;
            sessions.insert(at, start, end, cell);
            accumulators.start(cell, event, operand);
        }
        deadlines.noLaterThan(id, deadlineOf(end - 1));
        deadline = deadlines.earliest();
        if (end - 1 <= watermark) {
            outbox.result(accumulators.result(cell, keys.key(id), start, end, watermark));
        }
        return Outcome.WINDOWED;
    }

    private int addKey(Object key, int hash, long firstDeadline) {
        int id = keys.add(key, hash);
        if (id == lists.length) {
            lists = Arrays.copyOf(lists, keys.capacity());
        }
        if (lists[id] == null) {
            lists[id] = new SessionList();
        }
        deadlines.add(id, firstDeadline);
        return id;
    }

    private void release(int cell) {
        accumulators.release(cell, cell + 1);
        if (freeCount == freeCells.length) {
            freeCells = Arrays.copyOf(freeCells, 2 * freeCount);
        }
        freeCells[freeCount++] = cell;
        open--;
    }

    @Override
    boolean wouldOpen(Object key, long timestamp) {
        int id = keys.find(key, KeyTable.hash(key));
        if (id != KeyTable.ABSENT) {
            int at = lists[id].firstEndingFrom(timestamp);
            if (lists[id].has(at) && lists[id].start(at) <= timestamp + gap) {
                return false;
            }
        }
        return !isDropped(timestamp + gap - 1);
    }

    @Override
    void onDeadline(long previous) {
        while (!deadlines.isEmpty() && deadlines.earliest() <= watermark) {
            visit(deadlines.earliestId(), deadlines.earliest());
        }
        deadline = deadlines.earliest();
    }

    /** Does only what is due at exactly {@code time}, so that the results of all keys come in order. */
    private void visit(int id, long time) {
        SessionList sessions = lists[id];
        int unfired = sessions.firstEndingFrom(time);
        if (sessions.has(unfired) && sessions.end(unfired) == time) {
            unfired = SessionList.next(unfired);
        }
        if (sessions.has(unfired) && sessions.end(unfired) - 1 == time) {
            outbox.result(accumulators.result(
                    sessions.cell(unfired), keys.key(id), sessions.start(unfired), time + 1, watermark));
            unfired = SessionList.next(unfired);
        }
        while (sessions.first() < unfired && dropTime(sessions.end(sessions.first()) - 1) <= time) {
            release(sessions.cell(sessions.first()));
            sessions.removeFirst();
        }
        if (sessions.has(sessions.first())) {
            long nextDrop = dropTime(sessions.end(sessions.first()) - 1);
            deadlines.postponeEarliest(
                    sessions.has(unfired) ? Math.min(nextDrop, sessions.end(unfired) - 1) : nextDrop);
        } else {
            deadlines.removeEarliest();
            keys.remove(id);
        }
    }

    @Override
    OptionalLong nextDue() {
        long due = Long.MAX_VALUE;
        for (int id = 0; id < keys.idLimit(); id++) {
            SessionList sessions = lists[id];
            for (int at = sessions.first(); sessions.has(at); at = SessionList.next(at)) {
                if (sessions.end(at) - 1 > watermark) {
                    due = Math.min(due, sessions.end(at) - 1);
                    break;
                }
            }
        }
        return due == Long.MAX_VALUE ? OptionalLong.empty() : OptionalLong.of(due);
    }
}

package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.SessionList;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;

/** The sessions of each key in a snapshot. Deadlines are worked out anew, since a rank alone decides among equal ones. */
record StoredSessions(SessionWindows<?> windows) {
    void save(StateWriter out) {
        out.bytes.count(windows.deadlines.size());
        for (int id = 0; id < windows.keys.idLimit(); id++) {
            SessionList sessions = windows.lists[id];
            if (sessions.size() > 0) {
                out.key(windows.keys.key(id));
                out.rank(windows.deadlines.rank(id));
                out.bytes.count(sessions.size());
                for (int at = sessions.first(); sessions.has(at); at = SessionList.next(at)) {
                    out.time(sessions.start(at));
                    out.time(sessions.end(at) - windows.gap);
                    out.accumulator(windows.accumulators, sessions.cell(at));
                }
            }
        }
    }

    /** Returns the time of the latest event in any session. */
    long restore(StateReader in) {
        long latest = Long.MIN_VALUE;
        long nextRank = 0;
        for (int left = in.countOfKeys(windows.keys); left > 0; left--) {
            Object key = in.key();
            windows.keysAdded = in.rank();
            int id = windows.addKey(key, in.hashOfNew(key, windows.keys), Long.MAX_VALUE);
            nextRank = Math.max(nextRank, windows.keysAdded);
            latest = Math.max(latest, restoreKey(id, in));
        }
        windows.keysAdded = nextRank;
        windows.deadline = windows.deadlines.earliest();
        return latest;
    }

    private long restoreKey(int id, StateReader in) {
        SessionList sessions = windows.lists[id];
        int count = in.bytes.count();
        in.bytes.require(count > 0, "a key has no session");
        long end = Long.MIN_VALUE;
        for (int i = 0; i < count; i++) {
            long start = in.time();
            long latest = in.time();
            in.bytes.require(
                    start > end && start <= latest && windows.shape.represents(latest),
                    "a session has impossible bounds");
            end = latest + windows.gap;
            int cell = windows.takeCell();
            in.accumulator(windows.accumulators, cell);
            // The lateness may have become shorter.
            if (windows.isDropped(end - 1)) {
                windows.release(cell);
            } else {
                sessions.insert(SessionList.next(sessions.last()), start, end, cell);
                windows.deadlines.noLaterThan(id, windows.deadlineOf(end - 1));
            }
        }
        if (sessions.size() == 0) {
            windows.deadlines.remove(id);
            windows.keys.remove(id);
        }
        return end - windows.gap;
    }
}

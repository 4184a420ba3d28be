package dev.tidemark.internal.state;

import java.util.Arrays;
import java.util.function.BiPredicate;

/**
 * For each key, the times at which it has had events, as spans. Times no further apart than the shortest window share a
 * span, since no window fits between them: every window that meets a span holds one of its events.
 */
public final class TouchedTimes {
    private static final int FIRST_LIMIT = 1024;

    private final long shortestWindow;
    private final BiPredicate<Object, Long> wanted;
    private KeyTable keys = new KeyTable();
    private SessionList[] spans = new SessionList[0];
    private int spanCount;

    /** At this many spans, those that no longer matter are dropped. */
    private int limit = FIRST_LIMIT;

    /** {@code wanted} says whether a key's span that ends at a time still matters. */
    public TouchedTimes(long shortestWindow, BiPredicate<Object, Long> wanted) {
        this.shortestWindow = shortestWindow;
        this.wanted = wanted;
    }

    /** Keys have the ids from 0 to below this, in the order they came. */
    public int keyCount() {
        return keys.idLimit();
    }

    public Object key(int id) {
        return keys.key(id);
    }

    public SessionList spans(int id) {
        return spans[id];
    }

    public long lastTime(SessionList list, int position) {
        return list.end(position) - shortestWindow;
    }

    public void add(Object key, long time) {
        int hash = KeyTable.hash(key);
        int id = keys.find(key, hash);
        SessionList list = id == KeyTable.ABSENT ? addKey(key, hash) : spans[id];
        int at = list.firstEndingFrom(time);
        long end = time + shortestWindow;
        if (!list.has(at) || list.start(at) > end) {
            list.insert(at, time, end, 0);
            if (++spanCount >= limit) {
                dropUnwanted();
            }
            return;
        }
        int next = SessionList.next(at);
        if (list.has(next) && list.start(next) <= end) {
            end = list.end(next);
            list.remove(next);
            spanCount--;
        }
        list.setBounds(at, Math.min(time, list.start(at)), Math.max(end, list.end(at)));
    }

    public void clear() {
        // Clearing costs as much as the table is large, so one that a burst has left too large is let go.
        if (keys.capacity() > FIRST_LIMIT && keyCount() < keys.capacity() / 16) {
            keys = new KeyTable();
            spans = new SessionList[0];
        } else {
            keys.clear();
        }
        limit = Math.max(FIRST_LIMIT, 2 * spanCount);
        spanCount = 0;
    }

    /** The limit is kept too: a key that it drops takes a new place in the order when it comes again. */
    public void save(StateWriter out) {
        out.bytes.unsigned(limit);
        out.bytes.count(keyCount());
        for (int id = 0; id < keyCount(); id++) {
            SessionList list = spans[id];
            out.key(key(id));
            out.bytes.count(list.size());
            for (int at = list.first(); list.has(at); at = SessionList.next(at)) {
                out.time(list.start(at));
                out.time(lastTime(list, at));
            }
        }
    }

    /** {@code possible} says whether a stored span, from one time to another, can be true. */
    public void restore(StateReader in, BiPredicate<Long, Long> possible) {
        limit = in.bytes.below(Integer.MAX_VALUE);
        for (int keysLeft = in.bytes.count(); keysLeft > 0; keysLeft--) {
            Object key = in.key();
            SessionList list = addKey(key, in.hashOfNew(key, keys));
            long end = Long.MIN_VALUE;
            for (int left = in.bytes.count(); left > 0; left--) {
                long from = in.time();
                long to = in.time();
                in.bytes.require(
                        from > end && from <= to && possible.test(from, to),
                        "a key's recent events have impossible times");
                end = to + shortestWindow;
                list.insert(SessionList.next(list.last()), from, end, 0);
                spanCount++;
            }
        }
    }

    private SessionList addKey(Object key, int hash) {
        int id = keys.add(key, hash);
        if (id == spans.length) {
            spans = Arrays.copyOf(spans, keys.capacity());
        }
        if (spans[id] == null) {
            spans[id] = new SessionList();
        }
        spans[id].clear();
        return spans[id];
    }

    private void dropUnwanted() {
        KeyTable before = keys;
        keys = new KeyTable();
        spanCount = 0;
        for (int id = 0; id < before.idLimit(); id++) {
            SessionList list = spans[id];
            while (list.has(list.first()) && !wanted.test(before.key(id), lastTime(list, list.first()))) {
                list.removeFirst();
            }
            if (list.size() > 0) {
                int kept = keys.add(before.key(id), before.hashOf(id));
                spans[id] = spans[kept];
                spans[kept] = list;
                spanCount += list.size();
            }
        }
        limit = Math.max(FIRST_LIMIT, 2 * spanCount);
    }
}

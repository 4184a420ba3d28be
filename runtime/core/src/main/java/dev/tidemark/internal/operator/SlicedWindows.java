package dev.tidemark.internal.operator;

import dev.tidemark.internal.sliding.DistinctCells;
import dev.tidemark.internal.sliding.DistinctQueue;
import dev.tidemark.internal.state.Accumulators;
import dev.tidemark.internal.state.Batch;
import dev.tidemark.internal.state.KeyTable;
import dev.tidemark.internal.state.OpenCount;
import dev.tidemark.internal.state.Pane;
import dev.tidemark.internal.state.Panes;
import dev.tidemark.internal.state.SliceQueue;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.Millis;
import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Overlapping windows with an aggregate that merges in any order, at one update for each event and a few merges for
 * each result. Time is cut into slices at every window's start and end, and a value passes through up to three places:
 *
 * <ol>
 *   <li>the pane of its slice, until the first window of that slice is due;
 *   <li>the {@link SliceQueue} of its key, until the last window of that slice has fired;
 *   <li>with allowed lateness, the panes of the fired windows, until they are dropped.
 * </ol>
 *
 * <p>Where keys are many, most have only one slice in a window, and a queue for each would cost several cache misses for
 * each result. So a key's first slice, if it is only numbers, is kept in arrays as a <em>lone</em> slice. The key gets a
 * queue with its second.
 *
 * <p>A restore that forgets the watermark moves it back before windows that have fired. A queue cannot go back, so what
 * it holds becomes whole windows, which wait in {@link #carried} until the watermark reaches them again.
 */
final class SlicedWindows<T> extends FixedWindows<T> {
    private final Grid.Regular grid;
    private final @Nullable DistinctCells distinct;

    final Panes<T> slices;
    final Panes<T> carried;
    final KeyTable keys = new KeyTable();

    /** Its one cell holds a total while it is emitted, or an event on its way into a queue. */
    private final Accumulators<T> scratch;

    /** A copy of one key's queue, which runs ahead of the watermark for early results. */
    private final SliceQueue<T> preview;

    @SuppressWarnings("unchecked")
    private SliceQueue<T>[] queues = (SliceQueue<T>[]) new SliceQueue<?>[0];

    /** Stands in for the queue of a key that has a lone slice, and of an id that is not in use. It stays empty. */
    private final SliceQueue<T> noQueue = new SliceQueue<>(fold);

    private final ArrayDeque<SliceQueue<T>> spareQueues = new ArrayDeque<>();

    /** By id, the accumulator and the start of each lone slice. */
    private final Accumulators<T> lone = fold.newColumn();

    private long[] loneStarts = new long[0];

    private final int[] guessedIds = new int[Batch.SIZE];

    /** Keeps the JIT from removing the reads that only fill the cache. */
    @SuppressWarnings("unused")
    private long fetched;

    /** The ids of the keys with a queue or a lone slice. All that they hold is in the next window. */
    int[] active = new int[0];

    int activeCount;

    /** The start of the next window to fire, while a key is active. */
    long nextStart;

    SlicedWindows(JobPlan.Windowed<T> stage, Grid.Regular grid, Output output, OpenCount open) {
        super(stage, grid, output, open);
        this.grid = grid;
        this.slices = new Panes<>(fold, recent);
        this.carried = new Panes<>(fold, recent);
        this.scratch = fold.newColumn();
        this.distinct = DistinctCells.of(stage.aggregate());
        this.preview = newQueue(0);
    }

    /** {@code retention} is how far the windows may slide on while one of the queue's totals is still in use. */
    SliceQueue<T> newQueue(long retention) {
        return distinct == null ? new SliceQueue<>(fold) : new DistinctQueue<>(fold, distinct, retention);
    }

    @Override
    Outcome addUncached(Object key, T event, long timestamp, long operand) {
        long slice = grid.sliceStart(timestamp);
        Pane<T> pane = slices.find(slice);
        if (pane == null) {
            long firstLast = grid.due(timestamp);
            if (firstLast <= watermark) {
                return addBehindWatermark(key, event, timestamp, operand);
            }
            pane = openSlice(slice, firstLast);
        }
        recent.remember(timestamp, pane);
        addToUnfired(pane, key, event, operand);
        return Outcome.WINDOWED;
    }

    Pane<T> openSlice(long slice, long firstLast) {
        Pane<T> pane = slices.open(slice, firstLast, firstLast);
        pane.takesUntil = grid.sliceEnd(slice) - 1;
        deadline = Math.min(deadline, firstLast);
        return pane;
    }

    /** Is called before a key gets a queue other than by a window's firing. */
    void expectNextWindow() {
        nextStart = grid.earliestStart(watermark + 1);
        deadline = Math.min(deadline, grid.last(nextStart));
    }

    private Outcome addBehindWatermark(Object key, T event, long timestamp, long operand) {
        long latest = grid.latestStart(timestamp);
        if (isDropped(grid.last(latest))) {
            return Outcome.LATE;
        }
        if (grid.last(latest) > watermark) {
            expectNextWindow();
            scratch.start(0, event, operand);
            if (queueOf(key, KeyTable.hash(key)).insert(grid.sliceStart(timestamp), scratch, 0)) {
                open.value++;
            }
        }
        addToWindows(firstKept(timestamp), latestFired(latest), key, event, operand);
        return Outcome.WINDOWED;
    }

    private long latestFired(long latest) {
        return grid.last(latest) <= watermark ? latest : grid.earliestStart(watermark + 1) - grid.slide();
    }

    @Override
    public boolean wouldOpen(Object key, long timestamp) {
        Pane<T> pane = slices.find(grid.sliceStart(timestamp));
        if (pane != null) {
            return !pane.has(key);
        }
        return !isDropped(grid.latestLast(timestamp));
    }

    @Override
    void onDeadline(long previous) {
        // Every window's pane has fired, so this only drops them.
        fireAndDrop(watermark);
        while (anyUnfired() && nextLast() <= watermark) {
            long last = nextLast();
            for (Pane<T> pane = slices.takeDue(last); pane != null; pane = slices.takeDue(last)) {
                enqueue(pane);
                slices.close(pane);
            }
            fire(last + 1 - grid.size);
        }
        deadline = Math.min(windows.deadline(), nextLast());
    }

    private boolean anyUnfired() {
        return activeCount > 0 || !slices.isEmpty() || !carried.isEmpty();
    }

    private long nextLast() {
        return activeCount > 0 ? grid.last(nextStart) : Math.min(slices.deadline(), carried.deadline());
    }

    private void enqueue(Pane<T> slice) {
        for (int cell = 0; cell < slice.size(); cell++) {
            if (cell % Batch.SIZE == 0 && activeCount >= Batch.LARGE_PANE) {
                int count = Math.min(Batch.SIZE, slice.size() - cell);
                for (int i = 0; i < count; i++) {
                    guessedIds[i] = keys.guessId(slice.hashOf(cell + i));
                }
                fetch(guessedIds, 0, count);
            }
            enqueue(slice, cell);
        }
    }

    private void enqueue(Pane<T> slice, int cell) {
        int id = keys.find(slice.key(cell), slice.hashOf(cell));
        if (id != KeyTable.ABSENT) {
            queue(id).append(slice.start, slice.accumulators, cell);
        } else if (fold.isPrimitive()) {
            id = activate(slice.key(cell), slice.hashOf(cell));
            loneStarts[id] = slice.start;
            lone.move(id, slice.accumulators, cell);
        } else {
            queueOf(slice.key(cell), slice.hashOf(cell)).append(slice.start, slice.accumulators, cell);
        }
    }

    /** Reads the state of some keys into the cache, so that the waits for memory overlap, as in a {@link Batch}. */
    private void fetch(int[] ids, int from, int to) {
        long sum = 0;
        for (int i = from; i < to; i++) {
            sum += keys.fetch(ids[i]) + (queues[ids[i]].isEmpty() ? 1 : 0);
        }
        for (int i = from; i < to; i++) {
            sum += queues[ids[i]].fetch();
        }
        fetched = sum;
    }

    private void fire(long start) {
        long end = start + grid.size;
        Pane<T> kept = isDropped(end - 1) ? null : window(start);
        Pane<T> whole = carried.takeDue(end - 1);
        nextStart = start + grid.slide();
        int stillActive = 0;
        for (int i = 0; i < activeCount; i++) {
            if (i % Batch.SIZE == 0 && activeCount >= Batch.LARGE_PANE) {
                fetch(active, i, Math.min(i + Batch.SIZE, activeCount));
            }
            int id = active[i];
            SliceQueue<T> queue = queues[id];
            Object key = keys.key(id);
            if (queue.isEmpty()) {
                scratch.copy(0, lone, id);
            } else {
                queue.total(scratch, 0);
            }
            if (whole == null) {
                emitAndKeep(scratch, 0, key, keys.hashOf(id), start, kept);
            } else {
                whole.addCell(key, keys.hashOf(id), scratch, 0, open);
            }
            if (evict(id, queue)) {
                keys.retire(id);
            } else {
                active[stillActive++] = id;
            }
        }
        activeCount = stillActive;
        scratch.release(0, 1);
        if (whole != null) {
            for (int cell = 0; cell < whole.size(); cell++) {
                emitAndKeep(whole.accumulators, cell, whole.key(cell), whole.hashOf(cell), start, kept);
            }
            open.value -= whole.size();
            carried.close(whole);
        }
    }

    /** Drops a key's slices that are not in the next window, and returns whether none is left. */
    private boolean evict(int id, SliceQueue<T> queue) {
        if (queue.isEmpty()) {
            boolean expired = loneStarts[id] < nextStart;
            open.value -= expired ? 1 : 0;
            return expired;
        }
        open.value -= queue.evictBefore(nextStart);
        if (!queue.isEmpty()) {
            return false;
        }
        spareQueues.push(queue);
        queues[id] = noQueue;
        return true;
    }

    private void emitAndKeep(
            Accumulators<T> cells, int cell, Object key, int hash, long start, @Nullable Pane<T> kept) {
        emit(cells, cell, key, start, start + grid.size, Firing.ON_TIME);
        if (kept != null) {
            kept.accumulators.move(kept.add(key, hash), cells, cell);
            open.value++;
        }
    }

    @Override
    long fireEarly(Object key, long from, long to, long after) {
        int hash = KeyTable.hash(key);
        int id = keys.find(key, hash);
        if (id != KeyTable.ABSENT) {
            preview.copy(queue(id));
        }
        long last = after;
        long slice = grid.earliestStart(Math.max(from, after + 1));
        for (long start = slice; start <= to; start += grid.slide()) {
            last = grid.last(start);
            for (; slice <= last; slice = grid.sliceEnd(slice)) {
                Pane<T> pane = slices.find(slice);
                int cell = pane == null ? KeyTable.ABSENT : pane.find(key, hash);
                if (pane != null && cell != KeyTable.ABSENT) {
                    scratch.copy(0, pane.accumulators, cell);
                    preview.append(slice, scratch, 0);
                }
            }
            preview.evictBefore(start);
            preview.total(scratch, 0);
            Pane<T> whole = carried.find(start);
            if (whole != null && whole.has(key)) {
                scratch.merge(0, whole.accumulators, whole.find(key, hash));
            }
            emit(scratch, 0, key, start, last + 1, Firing.EARLY);
        }
        preview.clear();
        return last;
    }

    /** A window's total exists only while it fires. So this copies the slices, and fires all windows of the copy. */
    @Override
    public List<WindowResult<?, ?>> peek(@Nullable Object only) {
        List<WindowResult<?, ?>> results = new ArrayList<>();
        Output asEarly = (result, last) -> results.add(asEarly((WindowResult<?, ?>) result));
        SlicedWindows<T> copy = new SlicedWindows<>(stage, grid, asEarly, new OpenCount());
        copy.slices.copy(slices, only);
        copy.carried.copy(carried, only);
        keys.forEachId(only, id -> copy.queueOf(keys.key(id), keys.hashOf(id)).copy(queue(id)));
        copy.nextStart = nextStart;
        copy.advance(Long.MAX_VALUE);
        return results;
    }

    private WindowResult<?, ?> asEarly(WindowResult<?, ?> fired) {
        return WindowResult.<@Nullable Object, @Nullable Object>of(
                fired.key(), fired.start(), fired.end(), fired.value(), watermark, Firing.EARLY);
    }

    /** Returns a key's queue. If that is empty, the caller must fill it. */
    SliceQueue<T> queueOf(Object key, int hash) {
        int id = keys.find(key, hash);
        return id == KeyTable.ABSENT ? giveQueue(activate(key, hash)) : queue(id);
    }

    /** Returns the queue of an active key. A lone slice moves into one. */
    SliceQueue<T> queue(int id) {
        if (queues[id].isEmpty()) {
            giveQueue(id).append(loneStarts[id], lone, id);
        }
        return queues[id];
    }

    private SliceQueue<T> giveQueue(int id) {
        queues[id] = spareQueues.isEmpty() ? newQueue(Millis.plus(lateness, grid.slide())) : spareQueues.pop();
        return queues[id];
    }

    private int activate(Object key, int hash) {
        if (keys.idLimit() == keys.capacity()) {
            compact();
        }
        int id = keys.add(key, hash);
        if (id == queues.length) {
            queues = Arrays.copyOf(queues, keys.capacity());
            Arrays.fill(queues, id, queues.length, noQueue);
            active = Arrays.copyOf(active, keys.capacity());
            loneStarts = Arrays.copyOf(loneStarts, keys.capacity());
        }
        active[activeCount++] = id;
        return id;
    }

    /** Ids ascend in the order of results, so firing reads the arrays from start to end. This closes their holes. */
    private void compact() {
        keys.compact();
        for (int id = 0; id < activeCount; id++) {
            int old = active[id];
            SliceQueue<T> queue = queues[old];
            if (queue.isEmpty()) {
                loneStarts[id] = loneStarts[old];
                lone.move(id, lone, old);
            } else {
                queues[old] = noQueue;
                queues[id] = queue;
            }
            active[id] = id;
        }
    }

    @Override
    public OptionalLong nextDue() {
        return anyUnfired() ? OptionalLong.of(nextLast()) : OptionalLong.empty();
    }

    @Override
    List<Pane<T>> wholeWindows() {
        return Stream.concat(windows.inOrder().stream(), carried.inOrder().stream())
                .toList();
    }

    @Override
    Pane<T> storedWindow(long start) {
        long last = grid.last(start);
        if (last <= watermark) {
            return window(start);
        }
        Pane<T> known = carried.find(start);
        return known == null ? carried.open(start, last, last) : known;
    }

    @Override
    void saveSlices(StateWriter out) {
        new StoredSlices<>(this, grid).save(out);
    }

    @Override
    void restoreSlices(StateReader in) {
        new StoredSlices<>(this, grid).restore(in);
        deadline = Math.min(deadline, carried.deadline());
    }
}

package dev.tidemark.internal.state;

import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** The open panes, found by their start and taken in order of deadline, then start. Closed ones are reused. */
public final class Panes<T> {
    /** A pane above this capacity is reused only if it was well filled, so that one burst is not paid for ever. */
    private static final int ALWAYS_REUSED = 1024;

    private final Fold<T> fold;
    private final PriorityQueue<Pane<T>> byDeadline = new PriorityQueue<>(
            Comparator.<Pane<T>>comparingLong(pane -> pane.deadline).thenComparingLong(pane -> pane.start));
    private @Nullable Pane<T>[] buckets = newBuckets(64);
    private final RecentPanes<T> recent;
    private @Nullable Pane<T> spare;

    public Panes(Fold<T> fold, RecentPanes<T> recent) {
        this.fold = fold;
        this.recent = recent;
    }

    public @Nullable Pane<T> find(long start) {
        Pane<T> pane = buckets[bucketOf(start)];
        while (pane != null && pane.start != start) {
            pane = pane.next;
        }
        return pane;
    }

    public Pane<T> open(long start, long last, long deadline) {
        if (byDeadline.size() >= buckets.length / 2) {
            buckets = newBuckets(2 * buckets.length);
            byDeadline.forEach(this::link);
        }
        Pane<T> pane = spare == null ? new Pane<>(fold.newColumn()) : spare;
        spare = pane.next;
        pane.start = start;
        pane.last = last;
        link(pane);
        schedule(pane, deadline);
        return pane;
    }

    public long deadline() {
        Pane<T> first = byDeadline.peek();
        return first == null ? Long.MAX_VALUE : first.deadline;
    }

    public int size() {
        return byDeadline.size();
    }

    public boolean isEmpty() {
        return byDeadline.isEmpty();
    }

    /** Takes the next pane whose deadline is at or before {@code time}. The caller schedules or closes it. */
    public @Nullable Pane<T> takeDue(long time) {
        Pane<T> pane = deadline() <= time ? byDeadline.poll() : null;
        if (pane != null) {
            pane.takesUntil = Long.MIN_VALUE;
        }
        return pane;
    }

    public void schedule(Pane<T> pane, long deadline) {
        pane.deadline = deadline;
        byDeadline.add(pane);
    }

    public void close(Pane<T> pane) {
        unlink(pane);
        int capacity = pane.capacity();
        if (capacity <= ALWAYS_REUSED || pane.size() >= capacity / 16) {
            pane.accumulators.release(0, pane.size());
            pane.clear();
            pane.next = spare;
            spare = pane;
        } else {
            recent.clear();
        }
    }

    public List<Pane<T>> inOrder() {
        return byDeadline.stream()
                .sorted(Comparator.comparingLong(pane -> pane.start))
                .toList();
    }

    /** Visits the cells of the key {@code only}, or all cells if that is null, in order of their panes' start. */
    public void forEachCell(@Nullable Object only, ObjIntConsumer<Pane<T>> visitor) {
        byDeadline.stream()
                .filter(pane -> only == null || pane.has(only))
                .sorted(Comparator.comparingLong(pane -> pane.start))
                .forEachOrdered(pane -> pane.forEachId(only, cell -> visitor.accept(pane, cell)));
    }

    /** Fills empty panes with copies of those cells. The aggregate must merge in any order. */
    public void copy(Panes<T> source, @Nullable Object only) {
        source.forEachCell(only, (from, cell) -> {
            Pane<T> known = find(from.start);
            Pane<T> pane = known == null ? open(from.start, from.last, from.deadline) : known;
            pane.addCopy(from, cell);
        });
    }

    public OptionalLong firstLastAfter(long time) {
        return byDeadline.stream()
                .mapToLong(pane -> pane.last)
                .filter(last -> last > time)
                .min();
    }

    private int bucketOf(long start) {
        return (int) ((start * 0x9E3779B97F4A7C15L) >>> 32) & (buckets.length - 1);
    }

    private void link(Pane<T> pane) {
        int bucket = bucketOf(pane.start);
        pane.next = buckets[bucket];
        buckets[bucket] = pane;
    }

    private void unlink(Pane<T> pane) {
        int bucket = bucketOf(pane.start);
        if (buckets[bucket] == pane) {
            buckets[bucket] = pane.next;
            return;
        }
        for (Pane<T> before = buckets[bucket]; before != null; before = before.next) {
            if (before.next == pane) {
                before.next = pane.next;
                return;
            }
        }
    }

    @SuppressWarnings("unchecked")
    private static <T> @Nullable Pane<T>[] newBuckets(int length) {
        return (Pane<T>[]) new Pane<?>[length];
    }
}

package dev.tidemark.internal.sliding;

import dev.tidemark.internal.state.KeyTable;
import dev.tidemark.spi.Millis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The distinct values of one key in a window that slides forward. Each value is held once, with the latest slice that has it.
 *
 * <p>Merging the sets of a window's slices would touch every value for every result, and keeping partial merges would hold
 * a value once for each slice. But a value is in the window exactly if its latest slice is. So this counts, for each slice,
 * the values whose latest it is. Adding a value is one lookup, and when a slice leaves the window, its count is subtracted.
 * Values that have left stay in the table until about a quarter of it has, and one pass then removes them.
 *
 * <p>A window that has fired may take late events, and must then know whether it already has a value. It keeps no copy for
 * that, only where it started. A value has a {@link Span} of the starts for which it was in the window, and gets a new span
 * if it leaves and returns. Later additions never change whether an earlier start lies in a span.
 *
 * <p>Early results need windows that are still to come. A {@link #preview} slides on alone. It holds only the values that
 * are added to it, and looks for the others in the table that it was made from.
 */
final class LatestSlices {
    private static final long NEVER_SEEN = Long.MIN_VALUE;

    /** A value was in the windows that started from {@code since} to {@code latest}, which is its latest slice. */
    private record Span(long since, long latest) {
        boolean has(long start) {
            return since <= start && start <= latest;
        }
    }

    private final long retention;
    private final @Nullable LatestSlices base;
    private final SliceCounts counts;

    private KeyTable values = new KeyTable();

    /** For the id of each value, the two times of its last span. */
    private long[] spans = new long[2 * values.capacity()];

    /** The spans before the last, for as long as a window that has fired may ask for them. */
    private final Map<Object, List<Span>> earlierSpans = new HashMap<>();

    /** No slice in the window starts before this. */
    private long start = NEVER_SEEN + 1;

    private long leftSinceCleanup;

    /** {@code retention} is how far the window may slide on while a set from {@link #inWindow} is still in use. */
    LatestSlices(long retention) {
        this(retention, null, new SliceCounts());
    }

    private LatestSlices(long retention, @Nullable LatestSlices base, SliceCounts counts) {
        this.retention = retention;
        this.base = base;
        this.counts = counts;
    }

    /** Returns one that starts out the same. It can be used only until this one changes. */
    LatestSlices preview() {
        LatestSlices preview = new LatestSlices(retention, this, counts.copy());
        preview.start = start;
        return preview;
    }

    /** Adds the values of a slice, unless that has left the window. Slices may come in any order, and more than once. */
    void addAll(Set<Object> added, long slice) {
        if (slice < start || added.isEmpty()) {
            return;
        }
        int moved = 0;
        for (int id : idsOf(added.toArray())) {
            long latest = latest(id);
            if (latest >= slice) {
                continue;
            }
            if (latest >= start) {
                counts.add(latest, -1);
            } else {
                startSpan(id);
            }
            spans[2 * id + 1] = slice;
            moved++;
        }
        counts.add(slice, moved);
    }

    /**
     * Returns the id of each of some different values, and adds those that are new. Reading a value and finding its slot
     * each miss the processor's caches, which took 40 % of the benchmark's time. Short loops let those misses overlap.
     */
    private int[] idsOf(Object[] added) {
        int[] hashes = new int[added.length];
        int[] ids = new int[added.length];
        for (int i = 0; i < added.length; i++) {
            hashes[i] = KeyTable.hash(added[i]);
        }
        for (int i = 0; i < added.length; i++) {
            ids[i] = values.find(added[i], hashes[i]);
        }
        for (int i = 0; i < added.length; i++) {
            if (ids[i] == KeyTable.ABSENT) {
                ids[i] =
                        put(added[i], hashes[i], start, base == null ? NEVER_SEEN : base.latestOf(added[i], hashes[i]));
            }
        }
        return ids;
    }

    private long latestOf(Object value, int hash) {
        int id = values.find(value, hash);
        return id == KeyTable.ABSENT ? NEVER_SEEN : latest(id);
    }

    private int put(Object value, int hash, long since, long latest) {
        int id = values.add(value, hash);
        if (2 * id == spans.length) {
            spans = Arrays.copyOf(spans, 2 * values.capacity());
        }
        spans[2 * id] = since;
        spans[2 * id + 1] = latest;
        return id;
    }

    private long latest(int id) {
        return spans[2 * id + 1];
    }

    private Span lastSpan(int id) {
        return new Span(spans[2 * id], latest(id));
    }

    private void startSpan(int id) {
        if (latest(id) != NEVER_SEEN && isRetained(latest(id))) {
            earlierSpans
                    .computeIfAbsent(values.key(id), value -> new ArrayList<>(1))
                    .add(lastSpan(id));
        }
        spans[2 * id] = start;
    }

    private boolean isRetained(long slice) {
        return slice >= Millis.minus(start, retention);
    }

    /** Slides the window on, so that it starts at this time. */
    void evictBefore(long time) {
        start = time;
        // The 1 brings a cleanup even if no more values leave, for those that the last one had to retain.
        leftSinceCleanup += counts.removeBefore(time) + 1;
        if (leftSinceCleanup > values.idLimit() / 4) {
            leftSinceCleanup = 0;
            cleanUp();
        }
    }

    private void cleanUp() {
        earlierSpans.values().removeIf(list -> list.removeIf(span -> !isRetained(span.latest)) && list.isEmpty());
        int[] retained = {0};
        values.forEachId(null, id -> {
            if (isRetained(latest(id))) {
                retained[0]++;
            } else {
                values.remove(id);
            }
        });
        if (retained[0] < values.capacity() / 8) {
            shrink();
        }
    }

    private void shrink() {
        KeyTable old = values;
        long[] oldSpans = spans;
        values = new KeyTable();
        spans = new long[2 * values.capacity()];
        old.forEachId(null, id -> put(old.key(id), old.hashOf(id), oldSpans[2 * id], oldSpans[2 * id + 1]));
    }

    /**
     * Returns the values in the window as a set of its own, without copying them. If values are added here before the
     * window slides on, the set must not be used again.
     */
    Set<Object> inWindow() {
        return new WindowValues(this, start, counts.total());
    }

    /** Returns whether a value was in the window when that had this start. */
    boolean had(Object value, long windowStart) {
        int id = values.find(value, KeyTable.hash(value));
        if (id == KeyTable.ABSENT) {
            return base != null && base.had(value, windowStart);
        }
        return lastSpan(id).has(windowStart)
                || earlierSpans.getOrDefault(value, List.of()).stream().anyMatch(span -> span.has(windowStart));
    }

    /** Returns each value that is known here once, whether or not it is in the window. */
    Stream<Object> known() {
        List<Object> own = new ArrayList<>();
        values.forEachId(null, id -> own.add(values.key(id)));
        return base == null
                ? own.stream()
                : Stream.concat(
                        own.stream(),
                        base.known().filter(value -> latestOf(value, KeyTable.hash(value)) == NEVER_SEEN));
    }

    /** Returns the values in the window by the start of their latest slice. This must not be a preview. */
    Map<Long, Set<Object>> bySlice() {
        Map<Long, Set<Object>> slices = new HashMap<>();
        values.forEachId(null, id -> {
            if (latest(id) >= start) {
                slices.computeIfAbsent(latest(id), slice -> new LinkedHashSet<>())
                        .add(values.key(id));
            }
        });
        return slices;
    }
}

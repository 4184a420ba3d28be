package dev.tidemark.internal.store;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A node of a {@link TimeStore}: a sorted run of times. A leaf has a value and a mark for each. Any other page has a
 * child for each, and the time is the child's earliest, except that the first child may also have earlier ones.
 */
public final class Page {
    /** The marks of a leaf are the bits of one {@code long}. */
    private static final int CAPACITY = Long.SIZE;

    /** A page that has reached the end of its arrays moves to their start if that frees a quarter, and else splits. */
    private static final int MOST_TO_MOVE = CAPACITY * 3 / 4;

    private static final long[] NO_TIMES = {};
    private static final Object[] NO_ITEMS = {};

    /** Where the page is stored. Only a {@link TimeStore.Storage} gives it a meaning; a new page has 0. */
    public long id;

    /** Whether the page differs from what is stored. */
    public boolean changed;

    boolean leaf = true;
    long[] times = NO_TIMES;

    @Nullable
    Object[] items = NO_ITEMS;

    /** The entries are those from here to below {@link #to}. Removing the first only moves this. */
    int from;

    int to;
    long marks;

    /** Makes an empty leaf. */
    public Page() {}

    /** Makes a page that is yet to be read from its storage. */
    public Page(long id) {
        this.id = id;
    }

    /** Takes over these arrays. Bit {@code i} of {@code newMarks} is the mark of entry {@code i}. */
    public void fill(boolean isLeaf, long[] newTimes, @Nullable Object[] newItems, long newMarks) {
        leaf = isLeaf;
        times = newTimes;
        items = newItems;
        marks = newMarks;
        from = 0;
        to = newTimes.length;
    }

    /** Lets go of the entries. A child is never empty otherwise, so that is how a store knows to read it. */
    public void unload() {
        fill(/* isLeaf= */ true, NO_TIMES, NO_ITEMS, 0);
    }

    public boolean isLeaf() {
        return leaf;
    }

    public int size() {
        return to - from;
    }

    public long[] copyOfTimes() {
        return Arrays.copyOfRange(times, from, to);
    }

    public @Nullable Object[] copyOfItems() {
        return Arrays.copyOfRange(items, from, to);
    }

    /** Returns the marks, with that of the first entry in the lowest bit. */
    public long marks() {
        return marks >>> from;
    }

    boolean isMarked(int index) {
        return (marks >>> index & 1) != 0;
    }

    void mark(int index) {
        changed |= !isMarked(index);
        marks |= 1L << index;
    }

    boolean isFull() {
        return to == CAPACITY && size() > MOST_TO_MOVE;
    }

    /** Returns the index after the last entry at or before a time. */
    int after(long time) {
        if (to == from || times[to - 1] <= time) {
            return to;
        }
        // Neither half is likelier than the other, so the loop is kept simple enough for a conditional move.
        int base = from;
        for (int length = size(); length > 1; ) {
            int half = length >>> 1;
            base = times[base + half - 1] <= time ? base + half : base;
            length -= half;
        }
        return base;
    }

    /** Returns the index of the last child that starts at or before a time, or else of the first. */
    int childFor(long time) {
        return Math.max(after(time) - 1, from);
    }

    /** Puts an entry at an index, into a page that is not full. */
    void insert(int index, long time, @Nullable Object item, boolean marked) {
        int at = index;
        if (to == times.length) {
            at -= from;
            keep(from, to, Math.min(CAPACITY, Math.max(1, 2 * size())));
        }
        if (at < to) {
            System.arraycopy(times, at, times, at + 1, to - at);
            System.arraycopy(items, at, items, at + 1, to - at);
        }
        times[at] = time;
        items[at] = item;
        long below = (1L << at) - 1;
        marks = (marks & below) | ((marks & ~below) << 1) | (marked ? 1L << at : 0);
        to++;
        changed = true;
    }

    void removeFirst() {
        items[from++] = null;
        changed = true;
    }

    /** Moves the later half of the entries to a new page. */
    Page split() {
        int middle = (from + to) >>> 1;
        Page later = new Page();
        later.takeEntriesOf(this);
        later.keep(middle, to, CAPACITY);
        Arrays.fill(items, middle, to, null);
        marks &= (1L << middle) - 1;
        to = middle;
        changed = true;
        return later;
    }

    void takeEntriesOf(Page other) {
        fill(other.leaf, other.times, other.items, other.marks);
        from = other.from;
        to = other.to;
        changed = true;
    }

    /** Keeps a run of entries that ends with the last, at the start of new arrays. */
    private void keep(int start, int end, int capacity) {
        long[] newTimes = new long[capacity];
        @Nullable Object[] newItems = new Object[capacity];
        if (end > start) {
            System.arraycopy(times, start, newTimes, 0, end - start);
            System.arraycopy(items, start, newItems, 0, end - start);
        }
        fill(leaf, newTimes, newItems, end > start ? marks >>> start : 0);
        to = end - start;
    }
}

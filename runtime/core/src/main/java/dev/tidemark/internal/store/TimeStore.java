package dev.tidemark.internal.store;

import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The values of one key, by time and then in the order in which they were added. Each has a mark, whose meaning is up to
 * the step. The methods about the first or the last value need a store that is not empty.
 *
 * <p>It is a B+ tree of {@link Page}s. Values leave only at the front, so pages split and never merge. A call touches
 * the pages of the values that it returns and the few above them, however many the key has. A pipeline holds all pages
 * in memory, and Flink reads each from its state when it is first needed. The root stays the same object.
 *
 * <p>Many keys never have a second value, such as the id of an order. A new store keeps its only value in its own
 * fields, and gets a root when it needs one.
 */
public final class TimeStore<V> {
    /** Where pages are kept. */
    public interface Storage {
        /** Is told by how much the number of values in memory has changed, other than by its own calls. */
        void added(int values);

        /** Fills a page that is not in memory. */
        default void read(Page page) {
            throw new IllegalStateException("All pages are in memory");
        }

        /** Is told that a page is no longer part of the store. */
        default void removed(Page page) {}

        /** Is told that a walk over the whole store has passed a leaf, which it may write and unload. */
        default void passed(Page leaf) {}
    }

    public record Entry<V>(long time, V value, boolean marked) {}

    @FunctionalInterface
    public interface Visitor<V> {
        void visit(long time, V value);
    }

    private final Storage storage;
    private @Nullable Page root;

    /** Whether the store has no root and one value, which the next three fields describe. */
    private boolean single;

    private long onlyTime;
    private @Nullable V only;
    private boolean onlyMarked;

    /** The first and the last leaf, or null where it is yet to be found. */
    private @Nullable Page head;

    private @Nullable Page tail;

    public TimeStore(Storage storage) {
        this.storage = storage;
    }

    public boolean isEmpty() {
        return root == null ? !single : root.size() == 0;
    }

    /** Returns whether it has more than one page, and so dozens of values at least. */
    public boolean isLarge() {
        return root != null && !root.leaf;
    }

    public void add(long time, V value) {
        add(time, value, /* marked= */ false);
    }

    public void add(long time, V value, boolean marked) {
        storage.added(1);
        if (root == null && !single) {
            single = true;
            onlyTime = time;
            only = value;
            onlyMarked = marked;
            return;
        }
        Page last = tail;
        Page leaf = last != null && !last.isFull() && last.size() > 0 && time >= last.times[last.from]
                ? last
                : leafFor(time);
        leaf.insert(leaf.after(time), time, value, marked);
    }

    /** Returns a leaf with room. Full pages are split on the way down, so that the parent of each has room too. */
    private Page leafFor(long time) {
        Page page = root();
        if (page.isFull()) {
            Page below = new Page();
            below.takeEntriesOf(page);
            page.fill(/* isLeaf= */ false, new long[] {below.times[below.from]}, new Object[] {below}, 0);
        }
        while (!page.leaf) {
            int index = page.childFor(time);
            Page child = child(page, index);
            if (child.isFull()) {
                Page later = child.split();
                forgetEnds();
                // The first child may have taken earlier times than its own, and the times must stay sorted.
                page.times[index] = Math.min(page.times[index], later.times[0]);
                page.insert(index + 1, later.times[0], later, /* marked= */ false);
                child = time < later.times[0] ? child : later;
            }
            page = child;
        }
        return page;
    }

    public long firstTime() {
        if (single) {
            return onlyTime;
        }
        Page leaf = firstLeaf();
        return leaf.times[leaf.from];
    }

    public V first() {
        if (single) {
            return onlyValue();
        }
        Page leaf = firstLeaf();
        return valueAt(leaf, leaf.from);
    }

    public boolean isFirstMarked() {
        if (single) {
            return onlyMarked;
        }
        Page leaf = firstLeaf();
        return leaf.isMarked(leaf.from);
    }

    public long lastTime() {
        Page leaf = lastLeaf();
        return leaf.times[leaf.to - 1];
    }

    public V last() {
        Page leaf = lastLeaf();
        return valueAt(leaf, leaf.to - 1);
    }

    /** Call it after changing the last value in place too. */
    public void setLast(V value) {
        Page leaf = lastLeaf();
        leaf.items[leaf.to - 1] = value;
        leaf.changed = true;
    }

    /** Returns the last value at or before a time, or null if there is none. */
    public @Nullable Entry<V> latest(long time) {
        if (root == null) {
            return single && onlyTime <= time ? new Entry<>(onlyTime, onlyValue(), onlyMarked) : null;
        }
        Page page = root;
        while (!page.leaf) {
            page = child(page, page.childFor(time));
        }
        int index = page.after(time) - 1;
        return index < page.from ? null : entryAt(page, index);
    }

    /** Visits the values from one time to another, both included, marks them if asked, and returns whether there was any. */
    public boolean visit(long from, long to, boolean mark, Visitor<V> visitor) {
        if (root != null) {
            return visit(root, from, to, mark, visitor);
        }
        boolean found = single && from <= onlyTime && onlyTime <= to;
        if (found) {
            onlyMarked |= mark;
            visitor.visit(onlyTime, onlyValue());
        }
        return found;
    }

    private boolean visit(Page page, long from, long to, boolean mark, Visitor<V> visitor) {
        int start = from == Long.MIN_VALUE ? page.from : page.after(from - 1);
        boolean found = false;
        if (page.leaf) {
            for (int index = start; index < page.to && page.times[index] <= to; index++) {
                if (mark) {
                    page.mark(index);
                }
                visitor.visit(page.times[index], valueAt(page, index));
                found = true;
            }
            return found;
        }
        int index = Math.max(start - 1, page.from);
        do {
            found |= visit(child(page, index), from, to, mark, visitor);
        } while (++index < page.to && page.times[index] <= to);
        return found;
    }

    public void forEach(Consumer<Entry<V>> action) {
        if (root != null) {
            forEach(root, action);
        } else if (single) {
            action.accept(new Entry<>(onlyTime, onlyValue(), onlyMarked));
        }
    }

    private void forEach(Page page, Consumer<Entry<V>> action) {
        for (int index = page.from; index < page.to; index++) {
            if (page.leaf) {
                action.accept(entryAt(page, index));
            } else {
                forEach(child(page, index), action);
            }
        }
    }

    /** Going back from the last value, replaces each by its merge with the one after it, and marks them all. */
    public void mergeBackwards(BinaryOperator<V> merge) {
        mergeBackwards(root(), null, merge);
        forgetEnds();
    }

    /** Takes the entry that follows the page, if there is one, and returns the page's first. */
    private @Nullable Entry<V> mergeBackwards(Page page, @Nullable Entry<V> following, BinaryOperator<V> merge) {
        Entry<V> next = following;
        for (int index = page.to - 1; index >= page.from; index--) {
            if (!page.leaf) {
                Page child = child(page, index);
                next = mergeBackwards(child, next, merge);
                if (child.leaf) {
                    storage.passed(child);
                }
                continue;
            }
            if (index < page.to - 1) {
                page.items[index] = merge.apply(valueAt(page, index), valueAt(page, index + 1));
            } else if (next != null) {
                page.items[index] = merge.apply(valueAt(page, index), next.value);
            }
            page.mark(index);
            page.changed = true;
        }
        return page.leaf && page.size() > 0 ? entryAt(page, page.from) : next;
    }

    public void removeFirst() {
        storage.added(-1);
        if (single) {
            single = false;
            only = null;
            return;
        }
        Page top = root();
        Page leaf = firstLeaf();
        if (leaf.size() > 1 || top.leaf) {
            leaf.removeFirst();
            return;
        }
        removeFirst(top);
        while (!top.leaf && top.size() == 1) {
            Page below = child(top, top.from);
            top.takeEntriesOf(below);
            storage.removed(below);
        }
        forgetEnds();
    }

    private void removeFirst(Page page) {
        if (!page.leaf) {
            Page child = child(page, page.from);
            removeFirst(child);
            if (child.size() > 0) {
                return;
            }
            storage.removed(child);
        }
        page.removeFirst();
    }

    /** Removes the values at or before a time. */
    public void removeThrough(long time) {
        while (!isEmpty() && firstTime() <= time) {
            removeFirst();
        }
    }

    /** Returns the root, and makes it if there is none yet. */
    public Page root() {
        if (root == null) {
            root = new Page();
            if (single) {
                root.insert(0, onlyTime, only, onlyMarked);
                single = false;
                only = null;
            }
        }
        return root;
    }

    @SuppressWarnings("NullAway") // It is what add was given, which for an accumulator may be null.
    private V onlyValue() {
        return only;
    }

    private Page firstLeaf() {
        Page page = head;
        if (page == null) {
            page = root();
            while (!page.leaf) {
                page = child(page, page.from);
            }
            head = page;
        }
        return page;
    }

    private Page lastLeaf() {
        Page page = tail;
        if (page == null) {
            page = root();
            while (!page.leaf) {
                page = child(page, page.to - 1);
            }
            tail = page;
        }
        return page;
    }

    private void forgetEnds() {
        head = null;
        tail = null;
    }

    @SuppressWarnings("NullAway") // Only a leaf has nulls among its entries.
    private Page child(Page parent, int index) {
        Page child = (Page) parent.items[index];
        if (child.size() == 0) {
            storage.read(child);
        }
        return child;
    }

    private Entry<V> entryAt(Page leaf, int index) {
        return new Entry<>(leaf.times[index], valueAt(leaf, index), leaf.isMarked(index));
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // It is what add was given, which for an accumulator may be null.
    private V valueAt(Page leaf, int index) {
        return (V) leaf.items[index];
    }
}

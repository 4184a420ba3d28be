package dev.tidemark.flink.internal.slices;

import dev.tidemark.flink.internal.slices.Page.Link;
import dev.tidemark.flink.internal.types.Accumulator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A key's {@link Timeline} of any length, of which an event or a watermark reads and writes only a small part.
 *
 * <p>RocksDB reads and writes a value whole, and the heap backend copies it for each checkpoint. As one value, a week
 * of ten-second slices would be rewritten for every event. As one value for each entry, a window would take a read for
 * each of its slices, and nothing could find the session before a time, since Flink's state has no order.
 *
 * <p>So the latest entries stay in the root, which is the key's value, and most keys never have more. Older ones move
 * into a B+ tree whose nodes are {@link Page pages}, each a value of its own. These invariants hold between calls:
 *
 * <ul>
 *   <li>The starts of the entries rise through the linked pages and then through the root, and so do their ends.
 *   <li>No page in the tree is empty, or has more than 64 entries or links. Pages split, and are deleted when they
 *       empty, but never merge: nearly all entries leave from the front.
 *   <li>A link tells what is due under it, so setting the key's timer reads no page.
 *   <li>A link may hold the total of the entries under it. A window then merges the entries at its two edges and the
 *       totals between them, whatever its overlap. A change makes new links on its way to the root, without totals.
 * </ul>
 *
 * <p>Events in order thus touch the tree once for every 32 entries, and so does dropping them. Anything else reads one
 * or two paths, which have three pages for 30,000 entries and four for a million.
 */
public final class PagedTimeline<T> {
    /** What a page has when it is made. It splits at twice that. */
    private static final int PAGE = 32;

    /** The root keeps this many entries if they may still change, which covers a minute by the second. */
    private static final int KEPT_IN_ROOT = 96;

    /** Works on one entry, and may change its flags. */
    public interface Visitor<T> {
        void visit(Timeline<T> entries, int index) throws IOException;
    }

    /** Changes the entries of one page, given the end of the entry before them. */
    private interface Edit<T> {
        void apply(Timeline<T> entries, long endBefore);
    }

    private final Page<T> root;
    private final PageCache<T> pages;

    public PagedTimeline(Page<T> root, PageCache<T> pages) {
        this.root = root;
        this.pages = pages;
        root.entries.attach(pages.fold());
    }

    public boolean isEmpty() {
        return root.isEmpty();
    }

    /** Returns about how many entries are in memory while the timeline is worked on. */
    public int entriesInMemory() {
        return root.entries.size() + (root.links.isEmpty() ? 0 : PageCache.MOST_PAGES * PAGE);
    }

    /** Returns the start of the first entry. There must be one. */
    public long start() {
        return root.start();
    }

    /** Returns the end of the last entry. There must be one. */
    public long end() {
        return root.end();
    }

    /** Returns the end of the first entry with this flag, or {@link Page#NONE}. */
    public long firstEnd(int flag) {
        return root.firstEnd(flag);
    }

    /** Returns the end of the entry whose expiry makes it worth calling {@link #drop}. There must be an entry. */
    public long nextToDrop() {
        return root.links.isEmpty()
                ? root.entries.end(root.entries.head())
                : root.links.get(0).firstLeafEnd();
    }

    /**
     * Returns the first start at or after a time, or {@code Long.MAX_VALUE}. To save reading a page, it may return a
     * later start that is not after {@code enough}.
     */
    public long startFrom(long time, long enough) throws IOException {
        return startFrom(root, time, enough);
    }

    private long startFrom(Page<T> page, long time, long enough) throws IOException {
        Timeline<T> entries = page.entries;
        int index = entries.ceiling(time);
        long own = index < entries.tail() ? entries.start(index) : Long.MAX_VALUE;
        for (int i = 0; own > enough && i < page.links.size(); i++) {
            Link link = page.links.get(i);
            if (link.start() >= time) {
                return link.start();
            }
            long linked = link.end() > time ? startFrom(pages.get(link.id()), time, enough) : Long.MAX_VALUE;
            if (linked != Long.MAX_VALUE) {
                return linked;
            }
        }
        return own;
    }

    /** Merges into a total, in order, the entries that start from one time to another, both included. */
    public void mergeInto(Total<T> total, long from, long to) throws IOException {
        if (root.links.isEmpty()) {
            // Most keys have no pages. The JIT takes seconds to compile the recursion into each caller.
            total.addAll(root.entries, root.entries.ceiling(from), to);
        } else {
            merge(root, total, from, to);
        }
    }

    /** Returns whether the page has changed, by a new total. */
    private boolean merge(Page<T> page, Total<T> total, long from, long to) throws IOException {
        boolean changed = false;
        for (int i = Math.max(0, page.linkAt(from)); i < page.links.size(); i++) {
            Link link = page.links.get(i);
            if (link.start() >= from && link.end() - 1 <= to) {
                Accumulator known = link.total();
                if (known == null) {
                    Total<T> below = new Total<>(pages.fold());
                    mergeLinked(link, below, from, to);
                    known = new Accumulator(below.cells().get(0));
                    page.replaceLink(i, List.of(link.withTotal(known)));
                    changed = true;
                }
                total.add(known.value);
            } else if (link.start() <= to && link.end() > from) {
                mergeLinked(link, total, from, to);
            }
        }
        Timeline<T> entries = page.entries;
        total.addAll(entries, entries.ceiling(from), to);
        return changed;
    }

    private void mergeLinked(Link link, Total<T> total, long from, long to) throws IOException {
        Page<T> page = pages.get(link.id());
        if (merge(page, total, from, to)) {
            pages.put(link.id(), page);
        }
    }

    /** Adds the event that the fold read last over a span of time, as {@link Timeline#add} does. */
    public void add(long start, long end, int mergeDistance, T event, long operand) throws IOException {
        if (start - mergeDistance >= root.linksEnd()) {
            root.entries.add(start, end, mergeDistance, event, operand);
        } else {
            Timeline<T> single = new Timeline<>(pages.fold());
            single.add(start, end, mergeDistance, event, operand);
            takeFirst(single, mergeDistance);
        }
    }

    /** Moves in all entries of another timeline, whose events arrived later. */
    public void takeAll(Timeline<T> other, int mergeDistance) throws IOException {
        while (other.size() == 1 || (!other.isEmpty() && other.start(other.head()) - mergeDistance < root.linksEnd())) {
            takeFirst(other, mergeDistance);
        }
        if (!other.isEmpty()) {
            root.entries.takeAll(other, mergeDistance, pages.fold());
        }
    }

    /** Moves in the first entry of another timeline, whose events arrived later. */
    public void takeFirst(Timeline<T> other, int mergeDistance) throws IOException {
        takeFirst(other, mergeDistance, other.end(other.head()) - 1 + mergeDistance);
    }

    /** Joins the entry with those of the page at this time. A session that then reaches the page before moves there. */
    private void takeFirst(Timeline<T> other, int mergeDistance, long time) throws IOException {
        record Moving<T>(Timeline<T> session, long to) {}
        List<Moving<T>> moving = new ArrayList<>(0);
        edit(time, (entries, endBefore) -> {
            int index = entries.take(other, other.head(), mergeDistance);
            other.removeFirst();
            if (entries.start(index) - mergeDistance < endBefore) {
                moving.add(new Moving<>(entries.cutFirst(1, pages.fold()), endBefore - 1));
            }
        });
        for (Moving<T> next : moving) {
            takeFirst(next.session(), mergeDistance, next.to());
        }
    }

    /** Sets a whole window, as {@link Timeline#put} does. */
    public void put(long start, long end, int flags, @Nullable Object accumulator) throws IOException {
        edit(start, (entries, endBefore) -> entries.put(start, end, flags, accumulator));
    }

    /** Visits the entries that have a flag and end at or before a time, in order. The visitor must clear the flag. */
    public void visit(int flag, long until, Visitor<T> visitor) throws IOException {
        visit(root, flag, until, visitor);
    }

    private void visit(Page<T> page, int flag, long until, Visitor<T> visitor) throws IOException {
        for (int i = 0; i < page.links.size(); i++) {
            Link link = page.links.get(i);
            if (link.firstEnd(flag) != Page.NONE && link.firstEnd(flag) <= until) {
                Page<T> linked = pages.get(link.id());
                visit(linked, flag, until, visitor);
                page.replaceLink(i, store(link.id(), linked));
            }
        }
        Timeline<T> entries = page.entries;
        for (int i = entries.head(); i < entries.tail() && entries.end(i) <= until; i++) {
            if (entries.is(i, flag)) {
                visitor.visit(entries, i);
            }
        }
    }

    /** Removes the entries at the front whose ends pass the test. */
    public void drop(LongPredicate ends) throws IOException {
        drop(root, ends);
    }

    private void drop(Page<T> page, LongPredicate ends) throws IOException {
        while (!page.links.isEmpty()) {
            long id = page.links.get(0).id();
            Page<T> linked = pages.get(id);
            drop(linked, ends);
            page.replaceLink(0, store(id, linked));
            if (!linked.isEmpty()) {
                return;
            }
        }
        Timeline<T> entries = page.entries;
        while (!entries.isEmpty() && ends.test(entries.end(entries.head()))) {
            entries.removeFirst();
        }
    }

    /**
     * Makes the root small, before it is written.
     *
     * @param fired entries before the last that starts at or before this time are kept only for late events
     * @param work how many entries or results the caller has just handled. A root of a few times that size adds little
     *     to their cost, and a replay that takes minutes of events between two watermarks then needs no pages.
     */
    public void trimRoot(long fired, int work) throws IOException {
        Timeline<T> recent = root.entries;
        int count = surplus(fired, work);
        if (count >= PAGE && root.links.isEmpty()) {
            root.links = store(newId(), new Page<>(recent.cutFirst(count, pages.fold())));
        } else if (count >= PAGE) {
            editLinked(root, Long.MAX_VALUE, Long.MIN_VALUE, (last, endBefore) -> last.appendFirst(recent, count));
        }
        while (root.links.size() > 1) {
            root.links = store(newId(), new Page<>(root.links, new Timeline<>(pages.fold())));
        }
    }

    /** Returns whether {@link #trimRoot} would move entries to a page. */
    public boolean needsTrim(long fired, int work) {
        return surplus(fired, work) >= PAGE;
    }

    private int surplus(long fired, int work) {
        Timeline<T> recent = root.entries;
        return Math.max(recent.floor(fired) - recent.head(), recent.size() - KEPT_IN_ROOT - 4 * work);
    }

    /** Edits the page that has the last entry that starts at or before this time, or the first page if none does. */
    private void edit(long time, Edit<T> edit) throws IOException {
        long linksEnd = root.linksEnd();
        if (time >= linksEnd || (!root.entries.isEmpty() && root.entries.start(root.entries.head()) <= time)) {
            edit.apply(root.entries, linksEnd);
        } else {
            editLinked(root, time, Long.MIN_VALUE, edit);
        }
    }

    private void editLinked(Page<T> page, long time, long endBefore, Edit<T> edit) throws IOException {
        int index = page.linkAt(time);
        long id = page.links.get(index).id();
        long before = index == 0 ? endBefore : page.links.get(index - 1).end();
        Page<T> linked = pages.get(id);
        if (linked.links.isEmpty()) {
            edit.apply(linked.entries, before);
        } else {
            editLinked(linked, time, before, edit);
        }
        page.replaceLink(index, store(id, linked));
    }

    /** Stores a leaf or branch that has changed, and returns the links to it: none if it is empty, more if it split. */
    private List<Link> store(long id, Page<T> page) throws IOException {
        List<Link> links = new ArrayList<>(1);
        while (page.size() > 2 * PAGE) {
            int linked = Math.min(PAGE, page.links.size());
            Page<T> front = new Page<>(
                    List.copyOf(page.links.subList(0, linked)), page.entries.cutFirst(PAGE - linked, pages.fold()));
            page.links = List.copyOf(page.links.subList(linked, page.links.size()));
            links.addAll(store(newId(), front));
        }
        pages.put(id, page);
        if (!page.isEmpty()) {
            links.add(page.link(id));
        }
        return links;
    }

    /** An id need only differ from those of the key's other pages. Drawing it spares storing a counter. */
    private static long newId() {
        return ThreadLocalRandom.current().nextLong();
    }
}

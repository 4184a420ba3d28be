package dev.tidemark.flink.internal.slices;

import dev.tidemark.flink.internal.types.Accumulator;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A node of a {@link PagedTimeline}: links to other pages, and after those its own entries. A leaf has only entries, a
 * branch has only links, and the root may have both.
 */
public final class Page<T> {
    /** The end of an entry that does not exist. */
    public static final long NONE = Long.MIN_VALUE;

    /**
     * What a page knows of one below it, without reading it. The times are those of the entries under that page.
     *
     * @param firstLeafEnd the end of the last entry in the first leaf
     * @param pendingEnd the end of the first entry that is {@link Timeline#PENDING}, or {@link #NONE}
     * @param freshEnd likewise for {@link Timeline#FRESH}
     * @param total the merge of all the entries, if a window has needed it since they last changed
     */
    record Link(
            long id,
            long start,
            long end,
            long firstLeafEnd,
            long pendingEnd,
            long freshEnd,
            @Nullable Accumulator total) {
        long firstEnd(int flag) {
            return flag == Timeline.PENDING ? pendingEnd : freshEnd;
        }

        Link withTotal(@Nullable Accumulator merged) {
            return new Link(id, start, end, firstLeafEnd, pendingEnd, freshEnd, merged);
        }
    }

    /** In order of time. The list is replaced and never changed, so that all pages without links share one. */
    List<Link> links;

    final Timeline<T> entries;

    public Page(Timeline<T> entries) {
        this(List.of(), entries);
    }

    Page(List<Link> links, Timeline<T> entries) {
        this.links = links;
        this.entries = entries;
    }

    public boolean isEmpty() {
        return links.isEmpty() && entries.isEmpty();
    }

    int size() {
        return links.size() + entries.size();
    }

    long start() {
        return links.isEmpty() ? entries.start(entries.head()) : links.get(0).start();
    }

    long end() {
        return entries.isEmpty() ? linksEnd() : entries.end(entries.tail() - 1);
    }

    /** Returns the end of the last linked page, or {@code Long.MIN_VALUE} without links. */
    long linksEnd() {
        return links.isEmpty() ? Long.MIN_VALUE : links.get(links.size() - 1).end();
    }

    /** Returns the end of the first entry with this flag, here or in a linked page, or {@link #NONE}. */
    long firstEnd(int flag) {
        for (int i = 0; i < links.size(); i++) {
            if (links.get(i).firstEnd(flag) != NONE) {
                return links.get(i).firstEnd(flag);
            }
        }
        for (int i = entries.head(); i < entries.tail(); i++) {
            if (entries.is(i, flag)) {
                return entries.end(i);
            }
        }
        return NONE;
    }

    /** Returns the last link that starts at or before this time, or else the first. */
    int linkAt(long time) {
        int index = links.size() - 1;
        while (index > 0 && links.get(index).start() > time) {
            index--;
        }
        return index;
    }

    /** Returns a link to this leaf or branch, which must not be empty. */
    Link link(long id) {
        long firstLeafEnd = links.isEmpty() ? end() : links.get(0).firstLeafEnd();
        return new Link(id, start(), end(), firstLeafEnd, firstEnd(Timeline.PENDING), firstEnd(Timeline.FRESH), null);
    }

    void replaceLink(int index, List<Link> replacements) {
        List<Link> changed = new ArrayList<>(links);
        changed.remove(index);
        changed.addAll(index, replacements);
        links = changed;
    }
}

package dev.tidemark.internal.sliding;

import java.util.AbstractSet;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import java.util.stream.Stream;

/** The distinct values of one window: those that a {@link LatestSlices} had when it started there, and any added since. */
final class WindowValues extends AbstractSet<Object> {
    private final LatestSlices shared;
    private final long start;
    private final int sharedCount;
    private final Set<Object> added = new HashSet<>();

    WindowValues(LatestSlices shared, long start, int sharedCount) {
        this.shared = shared;
        this.start = start;
        this.sharedCount = sharedCount;
    }

    @Override
    public int size() {
        return sharedCount + added.size();
    }

    @Override
    public boolean add(Object value) {
        return !shared.had(value, start) && added.add(value);
    }

    @Override
    public Iterator<Object> iterator() {
        return Stream.concat(shared.known().filter(value -> shared.had(value, start)), added.stream())
                .toList()
                .iterator();
    }
}

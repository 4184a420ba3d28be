package dev.tidemark.benchmarks.nexmark;

import dev.tidemark.window.Aggregate;
import java.util.ArrayList;
import java.util.List;

/** Keeps all events that share the highest score, where {@code Aggregates.top} would keep a fixed number. */
abstract class Highest<T> implements Aggregate<T, List<T>, List<T>> {
    private static final long serialVersionUID = 1L;

    abstract long score(T event);

    @Override
    public List<T> create() {
        return new ArrayList<>();
    }

    @Override
    public List<T> add(List<T> highest, T event) {
        int order = highest.isEmpty() ? 0 : Long.compare(score(event), score(highest.get(0)));
        if (order > 0) {
            highest.clear();
        }
        if (order >= 0) {
            highest.add(event);
        }
        return highest;
    }

    @Override
    public List<T> merge(List<T> first, List<T> second) {
        second.forEach(event -> add(first, event));
        return first;
    }

    @Override
    public List<T> result(List<T> highest) {
        return new ArrayList<>(highest);
    }

    @Override
    public boolean mergesInAnyOrder() {
        return true;
    }

    /** The bids with the highest price. */
    static final class Price extends Highest<Bid> {
        private static final long serialVersionUID = 1L;

        @Override
        long score(Bid bid) {
            return bid.price();
        }
    }
}

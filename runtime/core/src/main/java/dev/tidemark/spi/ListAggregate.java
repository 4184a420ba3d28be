package dev.tidemark.spi;

import dev.tidemark.window.Aggregate;
import java.util.ArrayList;
import java.util.List;

/**
 * The built-in {@code toList}.
 *
 * @param <T> the event
 */
public record ListAggregate<T>() implements Aggregate<T, List<T>, List<T>> {
    @Override
    public List<T> create() {
        return new ArrayList<>();
    }

    @Override
    public List<T> add(List<T> accumulator, T event) {
        accumulator.add(event);
        return accumulator;
    }

    /** Copies the shorter list, so that a long session which keeps absorbing short ones is not quadratic. */
    @Override
    public List<T> merge(List<T> first, List<T> second) {
        if (first.size() < second.size()) {
            second.addAll(first);
            return second;
        }
        first.addAll(second);
        return first;
    }

    @Override
    public List<T> result(List<T> accumulator) {
        return List.copyOf(accumulator);
    }
}

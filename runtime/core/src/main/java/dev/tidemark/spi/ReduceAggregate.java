package dev.tidemark.spi;

import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The aggregate behind {@link Aggregates#reduce}. Its accumulator is null until the first event.
 *
 * @param reducer the user's function
 * @param <T> the event
 */
@SuppressWarnings("exports")
public record ReduceAggregate<T>(Aggregates.Reducer<T> reducer) implements Aggregate<T, @Nullable T, T> {
    @Override
    @SuppressWarnings("NullAway") // On JDK 17 it does not see that the type argument is nullable.
    public @Nullable T create() {
        return null;
    }

    @Override
    public T add(@Nullable T accumulator, T event) {
        return accumulator == null
                ? event
                : Objects.requireNonNull(reducer.apply(accumulator, event), "The reduce function gave null");
    }

    @Override
    @SuppressWarnings("NullAway")
    public @Nullable T merge(@Nullable T first, @Nullable T second) {
        return second == null ? first : add(first, second);
    }

    @Override
    public T result(@Nullable T accumulator) {
        return Objects.requireNonNull(accumulator, "An empty window has no result");
    }
}

package dev.tidemark.benchmarks;

import dev.tidemark.window.WindowResult;

/** Where every contender delivers its results. */
public interface Sink {
    void accept(Object key, long start, long end, long sum);

    default void accept(WindowResult<?, Long> result) {
        accept(result.key(), result.start(), result.end(), result.value());
    }
}

package dev.tidemark.flink;

import org.jspecify.annotations.Nullable;

/** Holds an aggregate's accumulator in Flink's state, where null would mean that the window is empty. */
final class Accumulator {
    @Nullable
    Object value;

    Accumulator(@Nullable Object value) {
        this.value = value;
    }
}

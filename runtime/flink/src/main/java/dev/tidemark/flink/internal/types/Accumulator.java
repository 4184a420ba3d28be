package dev.tidemark.flink.internal.types;

import org.jspecify.annotations.Nullable;

/** Holds an aggregate's accumulator in Flink's state, where null would mean that the window is empty. */
public final class Accumulator {
    public @Nullable Object value;

    public Accumulator(@Nullable Object value) {
        this.value = value;
    }
}

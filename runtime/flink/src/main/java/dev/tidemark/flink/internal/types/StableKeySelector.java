package dev.tidemark.flink.internal.types;

import dev.tidemark.internal.operator.Refusals;
import dev.tidemark.pipeline.Job;
import org.apache.flink.api.java.functions.KeySelector;
import org.jspecify.annotations.Nullable;

/** Reads the job's key, or gives all events the same one if it has no {@code keyBy}. */
public record StableKeySelector<T>(Job.@Nullable KeyFunction<? super T, ?> function, KeyHash hash)
        implements KeySelector<T, StableKey> {
    @Override
    public StableKey getKey(T event) {
        if (function == null) {
            return StableKey.NONE;
        }
        Object key = function.apply(event);
        if (key == null) {
            throw Refusals.nullKey(event);
        }
        return new StableKey(hash.of(key), key);
    }
}

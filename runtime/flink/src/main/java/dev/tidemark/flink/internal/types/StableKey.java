package dev.tidemark.flink.internal.types;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A key with a hash that is the same in every JVM. Flink routes records and lays out savepoints by {@code hashCode},
 * which for an enum, and so for any key that holds one, differs from one JVM to the next.
 *
 * @param hash from {@link KeyHash}
 * @param value null without {@code keyBy}
 * @param stored the bytes that the value was read from, if writing it again might give others
 */
@SuppressWarnings("ArrayRecordComponent") // It is no part of the key's value.
public record StableKey(int hash, @Nullable Object value, byte @Nullable [] stored) {
    public static final StableKey NONE = new StableKey(0, null);

    public StableKey(int hash, @Nullable Object value) {
        this(hash, value, null);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StableKey that && hash == that.hash && Objects.equals(value, that.value);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}

package dev.tidemark.flink.internal.steps;

import dev.tidemark.internal.store.Page;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Page} of a key's store as Flink's state holds it.
 *
 * @param highestId the highest id that the store had given to a page; only that of the root counts
 * @param items the values of a leaf, and otherwise the id of each child
 */
@SuppressWarnings("ArrayRecordComponent") // Pages are never compared.
public record StorePage(
        boolean leaf,
        long highestId,
        long[] times,
        @Nullable Object[] items,
        long marks) {
    public long childId(int index) {
        return (Long) Objects.requireNonNull(items[index]);
    }
}

package dev.tidemark.internal.row;

import dev.tidemark.spi.Row;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns the accumulators of a summary, or of {@code top}, into those of the same aggregate with other figures. */
public sealed interface RowMigration permits SummaryMigration, TopMigration {
    /** The target of an object cell that no figure needs now. */
    int REMOVED = -1;

    /**
     * Returns the migration between two lists of {@linkplain RowFold#figures figures}, or null if they are of different
     * kinds of aggregate.
     *
     * @param typeNow gives today's name for that of a stored type
     */
    static @Nullable RowMigration between(List<String> stored, List<String> now, UnaryOperator<String> typeNow) {
        SummaryLayout from = SummaryLayout.of(stored);
        SummaryLayout to = SummaryLayout.of(now);
        return from != null && to != null ? new SummaryMigration(from, to, typeNow) : TopMigration.between(stored, now);
    }

    /** Names the figures that will not cover the events in stored rows. Without any, nothing is lost. */
    List<String> incomplete();

    /** Returns the stored name of each figure of a summary, or an empty one for a new figure. */
    List<String> storedNames();

    /** Returns the object cell that takes a stored one, or {@link #REMOVED}. */
    int targetOfObject(int stored);

    /** Rebuilds a stored bag. */
    Row.Bag bag(List<Object> values, long[] numbers);

    /** Converts a {@link Row} or a {@link PartialRow}, and leaves it as it is. The two may share bags. */
    Object apply(Object accumulator);
}

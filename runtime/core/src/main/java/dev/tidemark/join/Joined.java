package dev.tidemark.join;

import org.jspecify.annotations.Nullable;

/**
 * A result of a join: a pair, or in an outer join an event that found no partner.
 *
 * @param left null only in a full outer join, for a right event without a partner
 * @param right null only in an outer join, for a left event without a partner
 * @param <L> the left event
 * @param <R> the right event
 */
@SuppressWarnings("exports")
public record Joined<L, R>(@Nullable L left, @Nullable R right) {}

/** Counts the values of a {@code @Distinct} in overlapping windows, without a set for each window. No API. */
@NullMarked
package dev.tidemark.internal.sliding;

import org.jspecify.annotations.NullMarked;

/** The set in which a summary keeps the values of a {@code @Distinct}. No API. */
@NullMarked
package dev.tidemark.internal.distinct;

import org.jspecify.annotations.NullMarked;

/** The buckets in which a summary counts values for its percentiles. No API. */
@NullMarked
package dev.tidemark.internal.percentile;

import org.jspecify.annotations.NullMarked;

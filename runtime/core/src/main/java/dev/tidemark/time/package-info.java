/** Timestamps, which are epoch milliseconds in a {@code long}, and the clocks that stand beside them. */
@NullMarked
package dev.tidemark.time;

import org.jspecify.annotations.NullMarked;

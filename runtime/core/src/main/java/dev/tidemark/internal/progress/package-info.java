/** How event time moves: partitions and their generators, the lowest watermark, and the clock. This is no API. */
@NullMarked
package dev.tidemark.internal.progress;

import org.jspecify.annotations.NullMarked;

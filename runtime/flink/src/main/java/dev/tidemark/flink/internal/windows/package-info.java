/** The keyed operators that keep windows and fire them. No API. */
@NullMarked
package dev.tidemark.flink.internal.windows;

import org.jspecify.annotations.NullMarked;

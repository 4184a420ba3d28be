/** Keys with a stable hash, and the Flink types of keys, state and results. No API. */
@NullMarked
package dev.tidemark.flink.internal.types;

import org.jspecify.annotations.NullMarked;

/** The operator before the shuffle, which folds events into slices. No API. */
@NullMarked
package dev.tidemark.flink.internal.combiner;

import org.jspecify.annotations.NullMarked;

/** Durations such as {@code "1m30s"}: from text to milliseconds to a literal. */
@NullMarked
package dev.tidemark.processor.duration;

import org.jspecify.annotations.NullMarked;

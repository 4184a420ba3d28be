/** Counting distinct users in tumbling and in sliding windows. */
@NullMarked
package dev.tidemark.benchmarks.distinct;

import org.jspecify.annotations.NullMarked;

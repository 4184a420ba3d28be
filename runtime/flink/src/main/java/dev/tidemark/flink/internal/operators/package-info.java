/** The operators and functions that run a job's steps. No API. */
@NullMarked
package dev.tidemark.flink.internal.operators;

import org.jspecify.annotations.NullMarked;

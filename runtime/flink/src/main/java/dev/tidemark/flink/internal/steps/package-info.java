/** The operators of a process, of gaps, and of what lies between the steps of a chain. No API. */
@NullMarked
package dev.tidemark.flink.internal.steps;

import org.jspecify.annotations.NullMarked;

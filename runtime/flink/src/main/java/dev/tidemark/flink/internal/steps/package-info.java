/** The operators that run a {@code KeyedLogic}, such as a process or gaps, and those between steps. No API. */
@NullMarked
package dev.tidemark.flink.internal.steps;

import org.jspecify.annotations.NullMarked;

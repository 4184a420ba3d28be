/** The gate that checks times and filters, and how an operator is connected so that events keep their order. No API. */
@NullMarked
package dev.tidemark.flink.internal.operators;

import org.jspecify.annotations.NullMarked;

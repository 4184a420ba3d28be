/** What the adapter needs from Flink beyond its public API, and the adapter's log and refusals. No API. */
@NullMarked
package dev.tidemark.flink.internal.platform;

import org.jspecify.annotations.NullMarked;

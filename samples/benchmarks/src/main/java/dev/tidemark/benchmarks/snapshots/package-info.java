/** What it costs to take, save and restore a snapshot. */
@NullMarked
package dev.tidemark.benchmarks.snapshots;

import org.jspecify.annotations.NullMarked;

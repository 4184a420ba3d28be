/** Jobs just beside the headline workloads, each measured against its plainest relative. */
@NullMarked
package dev.tidemark.benchmarks.neighbours;

import org.jspecify.annotations.NullMarked;

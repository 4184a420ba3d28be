/** Whole Flink jobs on a local cluster: on Tidemark, on the DataStream API and in Flink SQL. */
@NullMarked
package dev.tidemark.benchmarks.jobs;

import org.jspecify.annotations.NullMarked;

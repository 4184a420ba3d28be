/**
 * Queries of Nexmark, the benchmark of an online auction, on the events of Apache Beam's generator: in a pipeline, and as
 * whole Flink jobs on Tidemark, on the DataStream API and in Flink SQL.
 */
@NullMarked
package dev.tidemark.benchmarks.nexmark;

import org.jspecify.annotations.NullMarked;

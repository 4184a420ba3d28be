package dev.tidemark.benchmarks.jobs;

import dev.tidemark.annotations.summary.Count;
import dev.tidemark.annotations.summary.Max;
import dev.tidemark.annotations.summary.Mean;
import dev.tidemark.annotations.summary.Min;
import dev.tidemark.annotations.summary.Sum;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.benchmarks.Tick;

/** The summary of the workloads that have one. */
@Summary(Tick.class)
public record Figures(
        @Count long count,
        @Sum("value") long sum,
        @Min("value") long min,
        @Max("value") long max,
        @Mean("value") double mean) {
    long digest() {
        return count + 3 * sum + 5 * min + 7 * max + (long) mean;
    }
}

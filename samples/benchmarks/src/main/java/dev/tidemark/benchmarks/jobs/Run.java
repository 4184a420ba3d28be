package dev.tidemark.benchmarks.jobs;

import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** One run of a job. Flink serializes a job's functions, so they find it here. */
final class Run {
    static final int PARALLELISM = 2;

    private static volatile @Nullable Run current;

    final FlinkWorkload workload;
    final long events;

    /** If false, the sources stay open and silent after their last event. */
    final boolean ends;

    /** The key of each number, in the contender's own form. Events of one key share it. */
    final Object[] keys;

    final CountDownLatch sourcesReady = new CountDownLatch(PARALLELISM);
    final CountDownLatch sourcesDone = new CountDownLatch(PARALLELISM);
    final AtomicLong firstEvent = new AtomicLong(Long.MAX_VALUE);
    final AtomicLong lastResult = new AtomicLong(Long.MIN_VALUE);
    final LongAdder results = new LongAdder();
    final LongAdder checksum = new LongAdder();

    private Run(FlinkWorkload workload, long events, boolean ends, Object[] keys) {
        this.workload = workload;
        this.events = events;
        this.ends = ends;
        this.keys = keys;
    }

    static Run begin(FlinkWorkload workload, long events, boolean ends, Object[] keys) {
        Run run = new Run(workload, events, ends, keys);
        current = run;
        return run;
    }

    static Run current() {
        return Objects.requireNonNull(current);
    }

    /** Returns the time from the first event to the last result, which leaves out planning and deploying the job. */
    long nanos() {
        return lastResult.get() - firstEvent.get();
    }
}

package dev.tidemark.benchmarks.jobs;

import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** One run of a job. Flink serializes a job's functions, so they find it here. */
public final class Run {
    static final int PARALLELISM = 2;

    private static volatile @Nullable Run current;

    final TimedJob workload;
    final long events;

    /** If false, the sources stay open and silent after their last event. */
    final boolean ends;

    /** What is built before the run: whole events, or the key of each number in the contender's own form. */
    final Object[] prebuilt;

    final CountDownLatch sourcesReady = new CountDownLatch(PARALLELISM);
    final CountDownLatch sourcesDone = new CountDownLatch(PARALLELISM);
    final AtomicLong firstEvent = new AtomicLong(Long.MAX_VALUE);
    final AtomicLong lastResult = new AtomicLong(Long.MIN_VALUE);
    public final LongAdder results = new LongAdder();
    public final LongAdder checksum = new LongAdder();

    private Run(TimedJob workload, long events, boolean ends, Object[] prebuilt) {
        this.workload = workload;
        this.events = events;
        this.ends = ends;
        this.prebuilt = prebuilt;
    }

    static Run begin(TimedJob workload, long events, boolean ends, Object[] prebuilt) {
        Run run = new Run(workload, events, ends, prebuilt);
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

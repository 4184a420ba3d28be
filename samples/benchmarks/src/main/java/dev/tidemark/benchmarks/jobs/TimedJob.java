package dev.tidemark.benchmarks.jobs;

import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A whole Flink job that a {@link Measurement} can time. */
public interface TimedJob {
    String name();

    /** Returns how many events a timed run has at least, so that it works on a full state. */
    long fewestEvents(Contender contender);

    /** Returns how many events there are to take. */
    default long mostEvents() {
        return Long.MAX_VALUE;
    }

    void addJob(Contender contender, StreamExecutionEnvironment environment);
}

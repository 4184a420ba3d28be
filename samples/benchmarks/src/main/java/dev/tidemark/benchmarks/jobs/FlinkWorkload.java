package dev.tidemark.benchmarks.jobs;

import java.util.Locale;
import java.util.stream.Stream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A whole Flink job that is timed, and its events, which are worked out from their numbers. */
interface FlinkWorkload {
    /** Makes an event in the form that a contender takes. */
    interface Events<E> {
        E of(int key, long value, long time);
    }

    static FlinkWorkload named(String name) {
        return Stream.<FlinkWorkload>concat(Stream.of(Workload.values()), Stream.of(JoinWorkload.values()))
                .filter(each -> each.name().equals(name.toUpperCase(Locale.ROOT)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("There is no workload " + name));
    }

    String name();

    int keyCount();

    <E> E event(long number, Events<E> form);

    /** Returns how many events a timed run has at least, so that it works on a full state. */
    long fewestEvents(Contender contender);

    void addJob(Contender contender, StreamExecutionEnvironment environment);
}

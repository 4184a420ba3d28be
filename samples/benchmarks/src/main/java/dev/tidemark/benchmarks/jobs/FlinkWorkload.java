package dev.tidemark.benchmarks.jobs;

import java.util.Locale;
import java.util.stream.Stream;

/** A timed job whose events are worked out from their numbers. */
interface FlinkWorkload extends TimedJob {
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

    int keyCount();

    <E> E event(long number, Events<E> form);
}

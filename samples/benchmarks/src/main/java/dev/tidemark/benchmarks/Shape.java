package dev.tidemark.benchmarks;

import static java.time.Duration.ofMillis;

import dev.tidemark.window.Windows;

/** The windows of a workload, for each contender to build in its own terms. */
public enum Shape {
    TUMBLING_10S(10_000, 10_000),
    TUMBLING_60S(60_000, 60_000),
    SLIDING_60S(60_000, 1_000),
    SLIDING_600S(600_000, 1_000),
    SESSION_300MS(300, 0);

    /** Milliseconds: the length of a window, or the gap of a session. */
    final long size;

    final long slide;

    Shape(long size, long slide) {
        this.size = size;
        this.slide = slide;
    }

    boolean isSession() {
        return slide == 0;
    }

    Windows windows() {
        return isSession() ? Windows.session(ofMillis(size)) : Windows.sliding(ofMillis(size), ofMillis(slide));
    }
}

package dev.tidemark.benchmarks.kafka;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;

import java.time.Duration;

/** The windows of the job. */
enum FlightWindows {
    TUMBLING("Tumbling, 1 h", ofHours(1), ofHours(1)),
    SLIDING("Sliding 3 h by 30 min", ofHours(3), ofMinutes(30));

    final String title;
    final Duration size;
    final Duration slide;

    FlightWindows(String title, Duration size, Duration slide) {
        this.title = title;
        this.size = size;
        this.slide = slide;
    }
}

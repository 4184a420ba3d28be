package dev.tidemark.processor.summary;

import java.util.ArrayList;
import java.util.List;

/** The events of {@link SummaryTest}, whose summaries are compiled only when it runs. */
public final class Events {
    private Events() {}

    /** Counts the calls of its members, and lets them fail. */
    public static final class Probe {
        public final long time;
        final List<String> calls = new ArrayList<>();
        private final long size;

        Probe(long time, long size) {
            this.time = time;
            this.size = size;
        }

        public long size() {
            calls.add("size");
            return size;
        }

        public Long inverse() {
            calls.add("inverse");
            return 60 / size;
        }
    }

    public record Tick(long time, int key, long size, double price, Integer boxed) {}

    public record Flight(long scheduled, int delay, String origin, String dest, long distance) {}
}

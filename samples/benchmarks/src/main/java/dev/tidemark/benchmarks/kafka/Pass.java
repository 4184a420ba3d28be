package dev.tidemark.benchmarks.kafka;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * One reading of the topic. It is timed from the first record to the last, so starting, joining a group and closing do
 * not count.
 */
final class Pass {
    private record Window(String airport, long start) {}

    private final long records;
    private final CountDownLatch done = new CountDownLatch(1);
    private final Map<Window, Long> lastResults = new HashMap<>();
    private long read;
    private long startedAt;
    private long endedAt;

    Pass(long records) {
        this.records = records;
    }

    /** Counts a record that has reached the job. It returns true, to serve as a filter. */
    boolean took() {
        if (++read == 1) {
            startedAt = System.nanoTime();
        } else if (read == records) {
            endedAt = System.nanoTime();
            done.countDown();
        }
        return true;
    }

    void result(String airport, long start, long distance) {
        // The records that close the topic have no distance, and only Kafka Streams gives their open windows.
        if (distance > 0) {
            lastResults.put(new Window(airport, start), distance);
        }
    }

    boolean isDone() {
        return done.getCount() == 0;
    }

    void await() throws InterruptedException {
        if (!done.await(5, TimeUnit.MINUTES)) {
            throw new IllegalStateException("The topic was not read within five minutes");
        }
    }

    double nanosPerRecord() {
        return (double) (endedAt - startedAt) / records;
    }

    String results() {
        long digest = 0;
        for (Map.Entry<Window, Long> result : lastResults.entrySet()) {
            digest += (result.getKey().start() + result.getKey().airport().hashCode()) * result.getValue();
        }
        return lastResults.size() + " windows with the digest " + Long.toHexString(digest);
    }
}

package dev.tidemark.report;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import java.util.ArrayList;
import java.util.List;

/** All that a recorder counts. It no longer changes once a report holds it. */
final class Tally {
    private static final int EXAMPLES = 3;

    /** Time jumps back after so many events. */
    record Jump(long after, long from, long to) {}

    final ReportedJob job;
    final Buckets buckets;
    final Losses asOne;

    /** The same object as {@link #asOne} if there is one partition. */
    final Losses asPartitioned;

    /** How far the slowest partition was behind the fastest, at each event. */
    final Histogram waits;

    final List<Long> firstOutliers = new ArrayList<>();
    final List<Jump> firstJumps = new ArrayList<>();
    long jumps;
    long events;
    long invalid;
    long outliers;
    long droppedByStrategy;
    long earliest = Long.MAX_VALUE;
    long highest = Long.MIN_VALUE;

    /** Is given each timestamp as its partition's watermark, so its own is the front of the slowest partition. */
    private final Pipeline<Object> slowest;

    Tally(ReportedJob job) {
        this.job = job;
        buckets = new Buckets(job.bound());
        asOne = new Losses(buckets);
        asPartitioned = job.partitions() == 1 ? asOne : new Losses(buckets);
        waits = new Histogram(buckets);
        slowest = Pipeline.builder(Job.over(WatermarkStrategy.forRecordTimestamps())
                        .window(job.windowsOrInstants())
                        .aggregate(Aggregates.count()))
                .partitions(job.partitions())
                .start(result -> {});
    }

    void addJump(long from, long to) {
        if (jumps++ < EXAMPLES) {
            firstJumps.add(new Jump(events, from, to));
        }
    }

    void add(int partition, long timestamp, long deadline, boolean outlier) {
        long index = events++;
        if (outlier) {
            if (outliers++ < EXAMPLES) {
                firstOutliers.add(timestamp);
            }
            return;
        }
        asOne.add(index, timestamp, deadline, highest);
        earliest = Math.min(earliest, timestamp);
        highest = Math.max(highest, timestamp);
        if (job.partitions() > 1) {
            asPartitioned.add(index, timestamp, deadline, slowest.watermark());
            slowest.advanceWatermark(partition, timestamp);
            long front = slowest.watermark();
            waits.add(front == Long.MIN_VALUE ? Long.MAX_VALUE : Durations.between(front, highest));
        }
    }
}

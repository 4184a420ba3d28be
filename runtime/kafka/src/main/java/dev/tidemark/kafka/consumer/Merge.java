package dev.tidemark.kafka.consumer;

import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.spi.Declaration;
import java.util.PriorityQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides whose record is next: always that of the partition with the lowest watermark, among those that have something
 * left. If that record has not been fetched yet, all wait. So no partition runs ahead and fills memory with windows, and
 * the order of a backlog depends on its records alone.
 *
 * <p>Waiting always ends: the partition that is waited for has no record here, so it is not paused.
 */
final class Merge {
    /** With more than this left, a partition also waits for a quiet one that {@code idleAfter} is about to set aside. */
    static final long LONG_BACKLOG = 100_000;

    /** A slow sink must not keep the run from its snapshots and its status for long. */
    private static final long LONGEST_DRAIN = TimeUnit.MILLISECONDS.toNanos(200);

    private static final int RECORDS_PER_LOOK_AT_THE_CLOCK = 16;

    private final PartitionStates partitions;
    private final Pipeline<?> pipeline;
    private final RecordReader<?> reader;
    private final BooleanSupplier stopping;
    private final Declaration declared;
    private final boolean mayGoIdle;
    private final boolean inEventTime;
    private final PriorityQueue<PartitionState> queue = new PriorityQueue<>(Merge::compare);
    private @Nullable PartitionState waitsFor;
    private int untilLook;
    private boolean overdue;

    Merge(
            PartitionStates partitions,
            Pipeline<?> pipeline,
            RecordReader<?> reader,
            Declaration declared,
            BooleanSupplier stopping) {
        this.partitions = partitions;
        this.pipeline = pipeline;
        this.reader = reader;
        this.stopping = stopping;
        inEventTime = !declared.processingTime();
        this.declared = declared;
        mayGoIdle = inEventTime && (hasIdleAfter(0) || hasIdleAfter(1));
    }

    private boolean hasIdleAfter(int partition) {
        return declared.ofPartition(partition).idleAfter().isPresent();
    }

    /** Pushes records until it must wait, and returns whether there were any. */
    boolean drain(long now) {
        queue.clear();
        waitsFor = null;
        overdue = false;
        for (PartitionState partition : partitions.all()) {
            partition.watermark = pipeline.watermark(partition.number);
        }
        partitions.guard.update(partitions.all(), now);
        partitions.all().forEach(this::offer);
        boolean pushed = false;
        for (PartitionState lowest = queue.poll(); lowest != null; lowest = queue.poll()) {
            if (lowest.waiting.isEmpty()) {
                waitsFor = lowest;
                break;
            }
            if (mustWait(lowest)) {
                break;
            }
            pushWhileLowest(lowest, queue.peek(), now);
            pushed = true;
            offer(lowest);
        }
        return pushed;
    }

    /** Returns the partition for whose records the last drain stopped, if it did. */
    @Nullable
    PartitionState waitsFor() {
        return waitsFor;
    }

    private void pushWhileLowest(PartitionState partition, @Nullable PartitionState second, long now) {
        partition.clock.beforeEvents(now);
        do {
            reader.push(partition.number, partition.waiting.getFirst());
            partition.waiting.removeFirst();
            partition.watermark = pipeline.watermark(partition.number);
            if (--untilLook < 0) {
                untilLook = RECORDS_PER_LOOK_AT_THE_CLOCK;
                overdue = System.nanoTime() - now >= LONGEST_DRAIN;
            }
        } while (!partition.waiting.isEmpty()
                && (second == null || compare(partition, second) < 0)
                && !mustWait(partition));
        partition.partlyPushed = !partition.waiting.isEmpty();
    }

    private boolean mustWait(PartitionState lowest) {
        return overdue || stopping.getAsBoolean() || partitions.guard.holds(lowest) || aheadOfAQuietOne(lowest);
    }

    private void offer(PartitionState partition) {
        if (inEventTime ? partitions.guard.hasUnread(partition) : !partition.waiting.isEmpty()) {
            queue.add(partition);
        }
    }

    /**
     * The lowest of those with records is above the pipeline only if one without records holds the pipeline back. In a
     * join that one may be of a side without {@code idleAfter}, and then waiting would not help.
     */
    private boolean aheadOfAQuietOne(PartitionState lowest) {
        return mayGoIdle
                && lowest.unfetched() > LONG_BACKLOG
                && lowest.watermark > pipeline.watermark()
                && partitions.all().stream()
                        .allMatch(each -> hasIdleAfter(each.number) || each.watermark > pipeline.watermark());
    }

    private static int compare(PartitionState one, PartitionState other) {
        return one.watermark != other.watermark
                ? Long.compare(one.watermark, other.watermark)
                : Integer.compare(one.number, other.number);
    }
}

package dev.tidemark.kafka.consumer;

import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Keeps a burst that was written to several partitions from being late in those that are idle.
 *
 * <p>Say A and B are idle, and one transaction writes to both. The consumer may hand over A's records first, while the
 * last answer about B's end is older than the burst. The watermark would follow A alone, and B's records would be late.
 *
 * <p>So while any generator calls its partition idle, records are released in rounds. A round notes how far each
 * partition can be read, waits for {@link #GRACE}, and ends when every partition's end has been asked for since and
 * given. Whatever was written together with the noted records is known by then, and a partition that has such records is
 * not idle. One round releases a whole backlog, so rounds add latency but do not limit throughput.
 *
 * <p>Records that were pushed before a generator called its partition idle had no round. So the partition counts as
 * active until the first round has ended.
 */
final class BurstGuard {
    /** The time that a producer without transactions has to deliver its batches for the other partitions. */
    static final long GRACE = TimeUnit.MILLISECONDS.toNanos(200);

    private boolean holding;
    private boolean inRound;
    private boolean firstRoundEnded;
    private long graceEndsAt;

    /** Is told that a generator calls its partition idle, and returns whether it must count as active all the same. */
    boolean keepsActive(PartitionState partition) {
        partition.calledIdle = true;
        return hasUnread(partition) || !firstRoundEnded;
    }

    /**
     * Returns whether the others must wait for a partition's records. One that stays idle in spite of a stream of records,
     * such as tombstones, always has some that are held. Those do not count, or the others would wait for ever.
     */
    boolean hasUnread(PartitionState partition) {
        boolean idleInSpiteOfRecords = partition.partlyPushed && partition.mayBeIdle() && partition.endIsKnown();
        return idleInSpiteOfRecords ? partition.offset() < partition.released : partition.hasUnread();
    }

    /** Ends and starts rounds. The partitions' watermarks must be up to date. */
    void update(List<PartitionState> partitions, long now) {
        holding = false;
        for (PartitionState partition : partitions) {
            partition.noteIdleness();
            holding |= partition.mayBeIdle();
        }
        if (!holding) {
            inRound = false;
            firstRoundEnded = false;
            return;
        }
        if (inRound && partitions.stream().allMatch(each -> each.wasAskedSince(graceEndsAt))) {
            partitions.forEach(each -> each.released = each.noted);
            inRound = false;
            firstRoundEnded = true;
        }
        if (!inRound && (!firstRoundEnded || partitions.stream().anyMatch(each -> each.readable > each.released))) {
            partitions.forEach(each -> each.noted = each.readable);
            inRound = true;
            graceEndsAt = now + GRACE;
        }
    }

    /** Returns whether the partition's next record must wait for a round to end. */
    boolean holds(PartitionState partition) {
        // No round would release a record that was fetched before the log was cut back below it.
        return holding && partition.offset() >= partition.released && partition.offset() < partition.readable;
    }

    /** Returns whether a round needs answers that are newer than the questions that were asked at this time. */
    boolean needsAnswers(long askedAt, long now) {
        return inRound && askedAt - graceEndsAt < 0 && now - graceEndsAt >= 0;
    }
}

package dev.tidemark.kafka.consumer;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.jspecify.annotations.Nullable;

/** Finds out why partitions do not have the offsets that are due, and stops the run or goes on. */
record LostOffsets(
        Brokers brokers,
        Fetcher fetcher,
        PartitionStates partitions,
        Topics topics,
        @Nullable Consumer<? super LostRecords> onLost) {

    void explain(OffsetOutOfRangeException problem) {
        List<PartitionState> suspects = problem.partitions().stream()
                .map(id -> Objects.requireNonNull(partitions.get(id)))
                .toList();
        for (PartitionState partition : suspects) {
            LostRecords lost = null;
            while (lost == null && isStillThere(partition)) {
                lost = loss(partition, problem);
            }
            if (lost != null) {
                lost.report(onLost);
                fetcher.seek(partition, new OffsetAndMetadata(lost.nextOffset()));
            }
        }
    }

    private boolean isStillThere(PartitionState partition) {
        topics.lookAndWait();
        return partition.equals(partitions.get(partition.id));
    }

    private @Nullable LostRecords loss(PartitionState partition, OffsetOutOfRangeException problem) {
        if (problem instanceof LogTruncationException truncation) {
            OffsetAndMetadata divergent = truncation.divergentOffsets().get(partition.id);
            if (divergent != null) {
                return LostRecords.truncated(partition, divergent.offset());
            }
        }
        Long earliest = offset(partition, OffsetSpec.earliest());
        if (earliest != null && earliest > partition.fetched()) {
            return LostRecords.deleted(partition, earliest);
        }
        Long end = earliest == null ? null : offset(partition, OffsetSpec.latest());
        return end == null ? null : LostRecords.truncated(partition, Math.min(end, partition.fetched()));
    }

    private @Nullable Long offset(PartitionState partition, OffsetSpec which) {
        return brokers.offsets(List.of(partition.id), which).orElse(Map.of()).get(partition.id);
    }
}

package dev.tidemark.kafka.consumer;

import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.PipelineStatus;
import dev.tidemark.spi.Millis;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes the status on the run's thread, for any other to read, and logs when Kafka goes away and comes back. */
final class StatusBoard {
    private static final long INTERVAL = TimeUnit.MILLISECONDS.toNanos(200);
    private static final long AWAY = TimeUnit.SECONDS.toNanos(12);

    /** The pipeline's status walks all sessions. The next waits this many times as long as the last one took. */
    private static final int REST_FACTOR = 20;

    private static final int NAMED = 5;
    private static final String IF_SLOW = " If the brokers are up but slow, raise default.api.timeout.ms.";

    private final String servers;
    private final Pipeline<?> pipeline;
    private final PartitionStates partitions;
    private final RecordReader<?> reader;
    private final Merge merge;
    private volatile KafkaStatus latest;
    private @Nullable Instant savedAt;
    private long dueAt = System.nanoTime();
    private long answeredAt = dueAt;
    private boolean saidAway;
    private boolean started;

    StatusBoard(String servers, Pipeline<?> pipeline, PartitionStates partitions, RecordReader<?> reader, Merge merge) {
        this.servers = servers;
        this.pipeline = pipeline;
        this.partitions = partitions;
        this.reader = reader;
        this.merge = merge;
        latest = status(pipeline.status(), null);
    }

    KafkaStatus latest() {
        return latest;
    }

    /** Is told that the topics have been looked up. If there is no partition now, a pattern matches nothing. */
    void started() {
        started = true;
    }

    void saved() {
        savedAt = Instant.now();
    }

    void renewIfDue(long now) {
        if (now - dueAt < 0) {
            return;
        }
        long start = System.nanoTime();
        latest = status(pipeline.status(), null);
        dueAt = now + Math.max(INTERVAL, REST_FACTOR * (System.nanoTime() - start));

        String away = unanswered();
        if (away == null) {
            if (saidAway) {
                Log.info("Kafka at " + servers + " answers again.");
            }
            saidAway = false;
            answeredAt = now;
        } else if (!saidAway && now - answeredAt >= AWAY && isAsking()) {
            saidAway = true;
            Log.warn(away);
        }
    }

    void end(@Nullable KafkaPipelineException failure) {
        // After a failure within a record, the pipeline's state may not bear a look.
        PipelineStatus inner = failure == null || failure.betweenRecords ? pipeline.status() : latest.pipeline();
        latest = status(inner, failure == null ? "The run is closed." : "The run has failed. " + failure.getMessage());
    }

    /** After a slow sink the ends are old too, but nobody has asked for long. */
    private boolean isAsking() {
        return partitions.all().isEmpty() || partitions.all().stream().anyMatch(partition -> partition.asking);
    }

    private KafkaStatus status(PipelineStatus inner, @Nullable String ending) {
        List<PartitionStatus> all = partitions.all().stream()
                .map(each -> new PartitionStatus(each.id, each.offset(), each.lag(), each.watermark, each.paused))
                .toList();
        PartitionState holder = partitions.all().stream()
                .filter(each -> each.number == inner.heldBackBy().orElse(-1))
                .findAny()
                .orElse(null);
        // The pipeline would call a partition silent, and advise idleAfter, whose records have only not been read.
        String windows = holder != null && holder.hasUnread()
                ? "The watermark waits until " + holder.id + " has been read further."
                : inner.explanation() + countedSilence(holder, inner);
        return new KafkaStatus(
                ending == null,
                ending != null ? ending : all.isEmpty() ? reading() : reading() + " " + windows,
                inner,
                holder == null ? null : holder.id,
                all,
                reader.tombstones,
                reader.unreadable,
                savedAt);
    }

    /** The pipeline gives the time since the last event, which after an outage is more than the policy counts. */
    private static String countedSilence(@Nullable PartitionState holder, PipelineStatus inner) {
        if (holder == null
                || holder.clock.silence().isEmpty()
                || inner.nextDue().isEmpty()) {
            return "";
        }
        long counted = holder.clock.silence().getAsLong();
        return inner.silentFor().orElse(Duration.ZERO).toNanos() - counted <= holder.clock.longestStep()
                ? ""
                : " This run has counted only " + Millis.format(TimeUnit.NANOSECONDS.toMillis(counted))
                        + " of that silence, in which Kafka was known to have nothing for " + holder.id + ".";
    }

    private String reading() {
        String away = unanswered();
        if (away != null) {
            return away;
        }
        if (partitions.all().isEmpty()) {
            return "No topic at " + servers + " matches the pattern. The run waits for one.";
        }
        List<PartitionState> behind =
                partitions.all().stream().filter(PartitionState::hasUnread).toList();
        if (behind.isEmpty()) {
            return "All partitions have been read to their end.";
        }
        long lag = behind.stream().mapToLong(each -> each.lag().orElse(0)).sum();
        String left = lag + " offsets are left to read, in " + names(behind) + ".";
        PartitionState awaited = merge.waitsFor();
        return awaited == null
                ? left
                : left + " The run waits for offset " + awaited.offset() + " of " + awaited.id
                        + ", which is furthest behind; if that lasts, a transaction is open there.";
    }

    private @Nullable String unanswered() {
        if (partitions.all().isEmpty() && !started) {
            return "The run waits for Kafka at " + servers + " to describe the topics. If that lasts, check"
                    + " bootstrap.servers and security.protocol.";
        }
        List<PartitionState> unknown =
                partitions.all().stream().filter(each -> !each.endIsKnown()).toList();
        if (!unknown.isEmpty()) {
            return "The run waits for Kafka at " + servers + " to give the end of " + names(unknown)
                    + ". This time is no silence." + IF_SLOW;
        }
        List<PartitionState> settling = partitions.all().stream()
                .filter(each -> each.clock.isSettling())
                .toList();
        return settling.isEmpty()
                ? null
                : "Kafka at " + servers + " was away or unusually slow, so the silence of " + names(settling)
                        + " counts again only after three seconds of steady answers." + IF_SLOW;
    }

    private static String names(List<PartitionState> some) {
        return some.stream().limit(NAMED).map(each -> each.id.toString()).collect(Collectors.joining(", "))
                + (some.size() > NAMED ? " and " + (some.size() - NAMED) + " more" : "");
    }
}

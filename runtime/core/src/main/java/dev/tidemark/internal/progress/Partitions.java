package dev.tidemark.internal.progress;

import dev.tidemark.spi.PartitionSource;
import dev.tidemark.time.StreamClock;
import dev.tidemark.watermark.WatermarkGenerator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The partitions of a pipeline: which there are, what watermark they allow together, and when each was last heard. */
public final class Partitions<T> {
    /** Partition numbers index arrays. */
    public static final int LIMIT = 1 << 20;

    private static final long MILLISECOND = 1_000_000;
    private static final int BUSY_STRIDE = 256;
    private static final int LONGEST_STRIDE = 4096;

    private final PipelineClock clock;
    private final @Nullable PartitionSource source;
    private final int longestStride;
    final List<Partition<T>> all = new ArrayList<>();
    private final LowestWatermark lowest = new LowestWatermark();
    private @Nullable Partition<T>[] byId = newArray(1);
    private int active;
    private long observedAt;
    private int stride = 1;
    private int untilObservation = 1;

    /** Whether {@link #combine} may give something new. */
    boolean changed;

    Partitions(PipelineClock clock, @Nullable PartitionSource source) {
        this.source = source;
        this.clock = clock;
        this.longestStride = clock.isManual() ? 1 : LONGEST_STRIDE;
    }

    public int size() {
        return all.size();
    }

    public Partition<T> get(int id) {
        Partition<T> partition = id >= 0 && id < byId.length ? byId[id] : null;
        if (partition == null) {
            throw unknown(id);
        }
        return partition;
    }

    /** Returns whether there is a partition with this number, which is not negative. */
    public boolean has(int id) {
        return id < byId.length && byId[id] != null;
    }

    public void checkNew(int id) {
        if (id < 0 || id >= LIMIT) {
            throw new IllegalArgumentException("A partition must be from 0 to " + (LIMIT - 1) + ", but is " + id);
        }
        if (has(id)) {
            throw new IllegalArgumentException("Partition " + id + " is there already");
        }
    }

    public void add(int id, WatermarkGenerator<T> generator) {
        if (id >= byId.length) {
            byId = Arrays.copyOf(byId, Math.max(id + 1, 2 * byId.length));
        }
        Partition<T> partition = new Partition<>(id, generator, this, clock.elapsedNanos());
        byId[id] = partition;
        all.add(partition);
        lowest.makeRoomFor(id);
        switched(partition);
    }

    void remove(Partition<T> partition) {
        partition.setIdle(true);
        byId[partition.id] = null;
        all.remove(partition);
    }

    void moved(Partition<T> partition) {
        lowest.set(partition.id, partition.idle ? Long.MAX_VALUE : partition.watermark);
        changed = true;
    }

    void switched(Partition<T> partition) {
        active += partition.idle ? -1 : 1;
        moved(partition);
    }

    /** Returns the lowest watermark of the active partitions, or the highest if all are idle. */
    long combine() {
        changed = false;
        return active > 0 ? lowest.get() : highest();
    }

    public long highest() {
        long highest = Long.MIN_VALUE;
        for (int i = 0; i < all.size(); i++) {
            highest = Math.max(highest, all.get(i).watermark);
        }
        return highest;
    }

    void emitPeriodically() {
        for (int i = 0; i < all.size(); i++) {
            all.get(i).emitPeriodically();
        }
    }

    /**
     * Notes that a partition has sent something. Reading the clock costs more than windowing an event, so a fast stream reads it for
     * ever fewer events, and a slow one for each.
     */
    void heard(Partition<T> partition) {
        partition.heard = true;
        if (--untilObservation == 0) {
            stride = Math.min(2 * stride, longestStride);
            untilObservation = stride;
            observe();
        }
    }

    /** Dates all that was heard since the last time to now, so silence is never overstated. */
    public void observe() {
        long before = observedAt;
        observedAt = clock.elapsedNanos();
        if (observedAt - before >= MILLISECOND) {
            stride = 1;
            untilObservation = 1;
        }
        for (int i = 0; i < all.size(); i++) {
            all.get(i).observed(observedAt);
        }
    }

    /** Returns whether hundreds of events have just come within a few milliseconds. */
    boolean isBusy() {
        return stride >= BUSY_STRIDE;
    }

    boolean hasUnread(Partition<T> partition) {
        return source != null && source.hasUnread(partition.id);
    }

    public String name(Partition<?> partition) {
        return source == null ? String.valueOf(partition.id) : source.name(partition.id);
    }

    /** Returns the clock of a partition's generator. */
    StreamClock clockOf(int id) {
        PartitionSource known = source;
        if (known == null) {
            return clock;
        }
        return new StreamClock() {
            @Override
            public long epochMillis() {
                return known.epochMillis(id, clock.epochMillis());
            }

            @Override
            public long elapsedNanos() {
                return known.elapsedNanos(id, clock.elapsedNanos());
            }
        };
    }

    /** Returns the silence up to the last observation. */
    public Duration silence(Partition<?> partition) {
        return Duration.ofNanos(observedAt - partition.silentSince);
    }

    /** Returns the active partition that is furthest behind; among equals, the one that has been silent longest. */
    public @Nullable Partition<T> lowestActive() {
        Partition<T> found = null;
        for (Partition<T> partition : all) {
            if (!partition.idle && (found == null || isBehind(partition, found))) {
                found = partition;
            }
        }
        return found;
    }

    private static boolean isBehind(Partition<?> one, Partition<?> other) {
        if (one.watermark != other.watermark) {
            return one.watermark < other.watermark;
        }
        return one.hasSent != other.hasSent ? other.hasSent : one.silentSince - other.silentSince < 0;
    }

    private IllegalArgumentException unknown(int id) {
        String known = all.stream().limit(20).map(p -> String.valueOf(p.id)).collect(Collectors.joining(", "));
        return new IllegalArgumentException("There is no partition " + id + "; the pipeline has [" + known
                + (all.size() > 20 ? ", ..." : "") + "]. Set partitions(n) on the builder, or call addPartition.");
    }

    @SuppressWarnings("unchecked")
    private static <T> @Nullable Partition<T>[] newArray(int length) {
        return (Partition<T>[]) new Partition<?>[length];
    }
}

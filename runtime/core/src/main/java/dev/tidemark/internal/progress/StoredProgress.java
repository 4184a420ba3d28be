package dev.tidemark.internal.progress;

import dev.tidemark.internal.codec.ByteReader;
import dev.tidemark.internal.codec.ByteWriter;
import dev.tidemark.internal.codec.ValueReader;
import dev.tidemark.spi.Declaration;
import dev.tidemark.watermark.GeneratorState;
import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.watermark.WatermarkOutput;
import java.time.Instant;
import java.util.List;

/**
 * Partitions and their generators in a snapshot. Elapsed times are stored as ages and taken up where they stopped, so
 * the time that a pipeline was down is not silence.
 */
public record StoredProgress<T>(Progress<T> progress, PipelineClock clock, Declaration declared) {
    private static final String HIGHEST = "tidemark.highest";

    /** The names under which the library's generators keep a time that events have reached. */
    private static final List<String> TIMES = List.of(HIGHEST, "tidemark.marked");

    public void save(ByteWriter out) {
        Partitions<T> partitions = progress.partitions;
        partitions.observe();
        out.number(clock.timeOfDay.latest);
        out.number(clock.sourceNanos() - progress.emittedAt);
        out.flag(partitions.changed);
        out.count(partitions.size());
        for (Partition<T> partition : partitions.all) {
            out.unsigned(partition.id);
            out.flag(partition.markedIdle);
            write(partition.generatorState(), out);
            out.flag(partition.idle);
            out.number(partition.watermark);
            out.flag(partition.hasSent);
            out.number(clock.elapsedNanos() - partition.silentSince);
        }
    }

    /**
     * Restores into a progress that has no partitions, and forgets each time and watermark beyond its partition's {@code maxFuture}. Returns the
     * highest timestamp that a generator still knows, or {@code Long.MIN_VALUE}.
     */
    public long restore(ValueReader in) {
        clock.timeOfDay.latest = in.number();
        progress.emittedAt = clock.sourceNanos() - in.number();
        boolean changed = in.flag();
        long highest = Long.MIN_VALUE;
        for (int left = in.count(); left > 0; left--) {
            highest = Math.max(highest, restorePartition(in));
        }
        progress.partitions.changed = changed;
        return highest;
    }

    private long restorePartition(ValueReader in) {
        Partitions<T> partitions = progress.partitions;
        int id = in.below(Partitions.LIMIT);
        in.require(!partitions.has(id), "it has a partition twice");
        // The policy may have changed.
        Declaration policy = declared.ofPartition(id);
        long limit = FutureWatermark.limit(policy.maxFuture(), clock::epochMillis);
        boolean markedIdle = in.flag() && policy.needs().contains(Declaration.Need.IDLENESS);
        GeneratorState state = readState(in);
        TIMES.stream()
                .filter(name -> state.get(name, Long.MIN_VALUE) > limit)
                .forEach(name -> state.put(name, Long.MIN_VALUE));
        WatermarkGenerator<T> generator = progress.newGenerator(id);
        generator.restoreState(state);
        partitions.add(id, markedIdle && !remembers(generator, state) ? new ActiveAtNextEvent<>(generator) : generator);
        Partition<T> partition = partitions.get(id);
        boolean idle = in.flag() && markedIdle;
        long watermark = in.number();
        if (FutureWatermark.exceeds(watermark, limit)) {
            in.warnings.add("The restore forgot the watermark " + Instant.ofEpochMilli(watermark) + " of partition "
                    + partitions.name(partition) + ", since it is further ahead of the clock than maxFuture.");
        } else {
            partition.emitWatermark(watermark);
        }
        partition.markedIdle = markedIdle;
        partition.setIdle(idle);
        partition.hasSent = in.flag();
        partition.silentSince = clock.elapsedNanos() - in.number();
        return state.get(HIGHEST, Long.MIN_VALUE);
    }

    private static boolean remembers(WatermarkGenerator<?> generator, GeneratorState given) {
        GeneratorState kept = new GeneratorState();
        generator.saveState(kept);
        return !given.names().isEmpty() && kept.names().containsAll(given.names());
    }

    private static void write(GeneratorState state, ByteWriter out) {
        out.count(state.names().size());
        for (String name : state.names()) {
            out.text(name);
            out.numbers(state.getAll(name));
        }
    }

    private static GeneratorState readState(ByteReader in) {
        GeneratorState state = new GeneratorState();
        for (int left = in.count(); left > 0; left--) {
            state.put(in.text(), in.numbers());
        }
        return state;
    }

    /** Ends idleness at the next event, for a generator that does not know that its partition was left idle. */
    private static final class ActiveAtNextEvent<T> implements WatermarkGenerator<T> {
        private final WatermarkGenerator<T> inner;
        private boolean awake;

        ActiveAtNextEvent(WatermarkGenerator<T> inner) {
            this.inner = inner;
        }

        @Override
        public void onEvent(T event, long eventTimestamp, WatermarkOutput output) {
            if (!awake) {
                awake = true;
                output.markActive();
            }
            inner.onEvent(event, eventTimestamp, output);
        }

        @Override
        public void onPeriodicEmit(WatermarkOutput output) {
            inner.onPeriodicEmit(output);
        }

        @Override
        public void saveState(GeneratorState state) {
            inner.saveState(state);
            if (!awake) {
                // No generator takes this name back, so the next restart wraps it again.
                state.put("tidemark.waking");
            }
        }
    }
}

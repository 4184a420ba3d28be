package dev.tidemark.internal.progress;

import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.Declaration.Need;
import dev.tidemark.spi.PartitionSource;
import dev.tidemark.time.StreamClock;
import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.watermark.WatermarkStrategy;
import java.util.Collections;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** Runs the generators of all partitions, and tells a listener what watermark they allow together. */
public final class Progress<T> {
    private static final long MILLISECOND = 1_000_000;

    public final Partitions<T> partitions;
    private final WatermarkStrategy<T> strategy;
    private final Declaration declared;
    private final PipelineClock clock;
    private final boolean onlyHighestMatters;
    private final boolean passesOverWhenBusy;
    private final boolean emitsAfterEachEvent;
    private final LongConsumer onWatermark;
    private final ObjLongConsumer<Declaration> onFutureEvent;
    private boolean generatorsReadClock;
    private long futureEvents;
    long emittedAt;

    /** The same watermark, or a lower one, may be reported again. */
    public Progress(
            WatermarkStrategy<T> strategy,
            PipelineClock clock,
            @Nullable PartitionSource source,
            boolean emitsAfterEachEvent,
            LongConsumer onWatermark,
            ObjLongConsumer<Declaration> onFutureEvent) {
        this.strategy = strategy;
        this.clock = clock;
        this.partitions = new Partitions<>(clock, source);
        this.declared = Declaration.of(strategy);
        this.onlyHighestMatters = declared.onlyHighestTimestampMatters();
        this.passesOverWhenBusy = emitsAfterEachEvent
                && !onlyHighestMatters
                && olderEventsOnlyEndSilence(declared.ofPartition(0))
                && olderEventsOnlyEndSilence(declared.ofPartition(1));
        this.emitsAfterEachEvent = emitsAfterEachEvent;
        this.onWatermark = onWatermark;
        this.onFutureEvent = onFutureEvent;
        this.emittedAt = clock.sourceNanos();
    }

    /** Holds for a bound with any of {@code idleAfter}, {@code advanceAfter} and {@code maxFuture}. */
    private static boolean olderEventsOnlyEndSilence(Declaration policy) {
        return policy.punctuatedBy().isEmpty()
                && Collections.disjoint(policy.needs(), Set.of(Need.CLOCK_AT_TICKS, Need.SOURCE_WATERMARKS));
    }

    public WatermarkGenerator<T> newGenerator(int partition) {
        var context = new WatermarkStrategy.Context() {
            @Override
            public StreamClock clock() {
                generatorsReadClock = true;
                clock.excludeCallbacks();
                return partitions.clockOf(partition);
            }

            @Override
            public void onFutureEvent(long eventTimestamp) {
                futureEvents++;
                onFutureEvent.accept(declared.ofPartition(partition), eventTimestamp);
            }
        };
        return strategy instanceof StrategyByPartition<T> sides
                ? sides.createWatermarkGenerator(partition, context)
                : strategy.createWatermarkGenerator(context);
    }

    public void onEvent(Partition<T> source, T event, long timestamp) {
        partitions.heard(source);
        if (timestamp > source.ignoresUpTo) {
            generate(source, event, timestamp);
        }
    }

    private void generate(Partition<T> source, T event, long timestamp) {
        WatermarkGenerator<T> generator = source.generator;
        long futureBefore = futureEvents;
        generator.onEvent(event, timestamp, source);
        if (onlyHighestMatters) {
            source.ignoresUpTo = timestamp;
        } else if (passesOverWhenBusy) {
            passOverIfBusy(source, event, timestamp, futureEvents != futureBefore);
        }
        settle();
        if (emitsAfterEachEvent) {
            // Only the clock can change what the other generators say, and it counts in milliseconds.
            if (generatorsReadClock && partitions.size() > 1 && hasPassed(MILLISECOND)) {
                emitPeriodically();
            } else {
                generator.onPeriodicEmit(source);
                settle();
            }
        }
    }

    /**
     * The periodic emit after an event reads the clock, which made a tumbling sum three times as slow or more. So on a busy
     * stream the generator is spared the events that are no later than one that it has accepted.
     */
    private void passOverIfBusy(Partition<T> source, T event, long timestamp, boolean tooFarAhead) {
        if (tooFarAhead) {
            // The generator has ignored this event, and would take the time of those that were passed over for silence.
            source.catchUp();
        } else if (partitions.isBusy()) {
            source.passOverOlderThan(event, timestamp);
        } else {
            source.stopPassingOver();
        }
    }

    public void onSourceWatermark(Partition<T> source, long watermark) {
        partitions.heard(source);
        source.emitWatermark(watermark);
        settle();
    }

    public void remove(Partition<T> leaving) {
        partitions.remove(leaving);
        long watermark = partitions.combine();
        // If all that remain have ended, the input has not: the partition may come back.
        if (watermark != Long.MAX_VALUE) {
            onWatermark.accept(watermark);
        }
    }

    /** Returns whether this much time has passed since the periodic emit last ran for all partitions. */
    public boolean hasPassed(long nanos) {
        return clock.sourceNanos() - emittedAt >= nanos;
    }

    public void emitPeriodically() {
        emittedAt = clock.sourceNanos();
        partitions.observe();
        partitions.emitPeriodically();
        settle();
    }

    private void settle() {
        if (partitions.changed) {
            onWatermark.accept(partitions.combine());
        }
    }
}

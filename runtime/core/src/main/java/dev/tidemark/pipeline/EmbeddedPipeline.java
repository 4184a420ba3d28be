package dev.tidemark.pipeline;

import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.time.ManualClock;
import dev.tidemark.time.StreamClock;
import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.watermark.WatermarkStrategy;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The pipeline for one thread: it takes each event through the strategy, the operator and the watermark. */
final class EmbeddedPipeline<T> implements Pipeline<T> {
    private static final long MILLISECOND = 1_000_000;

    private final JobPlan<T> plan;
    private final Declaration declared;
    private final Notices notices;
    private final PipelineClock clock;
    private final Outbox outbox;
    private final Lifecycle lifecycle;
    private final EventReader<T> reader;
    private final Partitions<T> partitions;
    private final EventCounts counts = new EventCounts();
    private final GeneratorContext context = new GeneratorContext();
    private final @Nullable Consumer<? super T> onLate;
    private final @Nullable BiConsumer<? super T, ? super String> onInvalid;
    private final @Nullable LongConsumer onWatermark;
    private final long maxOpen;
    private final boolean live;
    private final boolean onlyHighestMatters;

    /** 0 if the periodic emit follows every event. */
    private final long intervalNanos;

    private Operator<T> operator;
    private boolean generatorsReadClock;
    private long emittedAt;
    private long eventsAtEmit;

    EmbeddedPipeline(PipelineBuilder<T, ?> options, Consumer<?> sink, long intervalMillis, boolean live) {
        plan = options.job.plan();
        declared = Declaration.of(plan.strategy());
        onlyHighestMatters = declared.onlyHighestTimestampMatters();
        notices = new Notices(declared);
        clock = new PipelineClock(options.clock, declared.processingTime());
        outbox = new Outbox(Objects.requireNonNull(sink, "The sink is null"), clock);
        lifecycle = new Lifecycle(outbox, clock);
        reader = new EventReader<>(plan, clock, declared.skipsInvalid(), notices);
        operator = Operator.of(plan.stage(), outbox, clock);
        onLate = options.onLate;
        onInvalid = options.onInvalid;
        onWatermark = options.onWatermark;
        maxOpen = options.maxOpenWindows;
        intervalNanos = TimeUnit.MILLISECONDS.toNanos(intervalMillis);
        this.live = live;
        boolean manual = options.clock instanceof ManualClock;
        if (live || manual) {
            clock.excludeCallbacks();
        }
        partitions = new Partitions<>(clock, manual);
        for (int id = 0; id < options.partitions; id++) {
            partitions.add(id, plan.strategy().createWatermarkGenerator(context));
        }
        emittedAt = clock.sourceNanos();
        clock.endCall();
    }

    @Override
    public void push(int partition, T event, long recordTimestamp) {
        Objects.requireNonNull(event, "The event is null");
        lifecycle.enter("push", maxOpen);
        boolean changing = false;
        try {
            Partition<T> source = partitions.get(partition);
            long timestamp = reader.timestamp(event, recordTimestamp);
            if (reader.isValid(event, timestamp)) {
                Object key = reader.keyIfPassing(event);
                long operand = key == null ? 0 : reader.operand(event);
                changing = true;
                if (key == null) {
                    counts.filtered++;
                } else if (operator.wouldExceed(maxOpen, key, timestamp)) {
                    IllegalStateException refusal = tooManyOpen();
                    moveTime(source, event, timestamp);
                    changing = false;
                    throw refusal;
                } else {
                    count(operator.add(key, event, timestamp, operand), event, timestamp);
                }
                moveTime(source, event, timestamp);
            } else {
                skip(event, timestamp, recordTimestamp);
            }
        } catch (Throwable thrown) {
            lifecycle.abort(thrown, changing);
            throw thrown;
        }
        lifecycle.leave();
    }

    private void count(Operator.Outcome outcome, T event, long timestamp) {
        if (outcome == Operator.Outcome.WINDOWED) {
            counts.windowed++;
        } else if (outcome == Operator.Outcome.BETWEEN_WINDOWS) {
            counts.betweenWindows++;
        } else {
            counts.late++;
            if (onLate == null) {
                notices.late(timestamp, operator.watermark);
            } else {
                outbox.late(onLate, event);
            }
        }
    }

    private void skip(T event, long timestamp, long recordTimestamp) {
        String problem =
                onInvalid != null || notices.wantsInvalid() ? reader.whyInvalid(event, timestamp, recordTimestamp) : "";
        counts.invalid++;
        if (onInvalid != null) {
            outbox.invalid(onInvalid, event, problem);
        } else if (notices.wantsInvalid()) {
            notices.invalid(problem);
        }
    }

    private void moveTime(Partition<T> source, T event, long timestamp) {
        partitions.heard(source);
        if (timestamp > source.ignoresUpTo) {
            generate(source, event, timestamp);
        }
    }

    private void generate(Partition<T> source, T event, long timestamp) {
        if (onlyHighestMatters) {
            source.ignoresUpTo = timestamp;
        }
        WatermarkGenerator<T> generator = source.generator;
        generator.onEvent(event, timestamp, source);
        settle();
        if (intervalNanos == 0) {
            // Only the clock can change what the other generators say, and it counts in milliseconds.
            if (generatorsReadClock && partitions.size() > 1 && clock.sourceNanos() - emittedAt >= MILLISECOND) {
                emitPeriodically();
            } else {
                generator.onPeriodicEmit(source);
                settle();
            }
        }
    }

    private void emitPeriodically() {
        emittedAt = clock.sourceNanos();
        eventsAtEmit = counts.withValidTime();
        partitions.observe();
        partitions.emitPeriodically();
        settle();
    }

    private void settle() {
        if (partitions.changed) {
            raise(partitions.combine());
        }
    }

    private void raise(long watermark) {
        if (watermark > operator.watermark) {
            operator.advance(watermark);
            if (onWatermark != null) {
                outbox.watermark(onWatermark, watermark);
            }
        }
    }

    private IllegalStateException tooManyOpen() {
        return new IllegalStateException("The event was refused: " + operator.open
                + " windows are open, and maxOpenWindows is " + maxOpen + ". " + status());
    }

    @Override
    public void advanceWatermark(int partition, long watermark) {
        lifecycle.enter("advanceWatermark");
        boolean changing = false;
        try {
            Partition<T> source = partitions.get(partition);
            changing = true;
            partitions.heard(source);
            source.emitWatermark(watermark);
            settle();
        } catch (Throwable thrown) {
            lifecycle.abort(thrown, changing);
            throw thrown;
        }
        lifecycle.leave();
    }

    @Override
    public void addPartition(int partition) {
        lifecycle.call("addPartition", () -> {
            partitions.checkNew(partition);
            var generator = plan.strategy().createWatermarkGenerator(context);
            return () -> partitions.add(partition, generator);
        });
    }

    @Override
    public void removePartition(int partition) {
        lifecycle.call("removePartition", () -> {
            Partition<T> leaving = partitions.get(partition);
            return () -> {
                partitions.remove(leaving);
                long watermark = partitions.combine();
                // If all that remain have ended, the input has not: the partition may come back.
                if (watermark != Long.MAX_VALUE) {
                    raise(watermark);
                }
            };
        });
    }

    @Override
    public void tick() {
        tick(intervalNanos);
    }

    /** Runs the periodic emit if this much time has passed since the last. */
    void tick(long afterNanos) {
        lifecycle.enter("tick");
        try {
            if (clock.sourceNanos() - emittedAt >= afterNanos) {
                emitPeriodically();
            }
        } catch (Throwable thrown) {
            lifecycle.abort(thrown, /* changing= */ true);
            throw thrown;
        }
        lifecycle.leave();
    }

    @Override
    public long watermark() {
        return operator.watermark;
    }

    @Override
    public PipelineStatus status() {
        operator.catchUp();
        Diagnosis diagnosis = new Diagnosis(declared, partitions, operator, counts);
        String ending = lifecycle.ending();
        if (ending != null) {
            return diagnosis.ended(ending);
        }
        partitions.observe();
        if (!lifecycle.isInCall()) {
            clock.endCall();
        }
        return diagnosis.running(intervalNanos == 0 || live ? 0 : counts.withValidTime() - eventsAtEmit);
    }

    @Override
    public void finish() {
        lifecycle.finish(() -> {
            if (operator.watermark == Long.MAX_VALUE) {
                // Timers that were set after the source's own last watermark have no other to wait for.
                operator.advance(Long.MAX_VALUE);
            }
            raise(Long.MAX_VALUE);
            releaseState();
        });
    }

    @Override
    public void close() {
        if (lifecycle.close()) {
            operator.catchUp();
            if (operator.nextDue().isPresent() || outbox.waiting() > 0) {
                notices.closedEarly(operator.open, outbox.waiting());
            }
            outbox.clear();
            releaseState();
        }
    }

    Lifecycle lifecycle() {
        return lifecycle;
    }

    private void releaseState() {
        long watermark = operator.watermark;
        operator = Operator.of(plan.stage(), outbox, clock);
        operator.watermark = watermark;
    }

    private final class GeneratorContext implements WatermarkStrategy.Context {
        @Override
        public StreamClock clock() {
            generatorsReadClock = true;
            clock.excludeCallbacks();
            return clock;
        }

        @Override
        public void onFutureEvent(long eventTimestamp) {
            counts.future++;
            notices.future(eventTimestamp);
        }
    }
}

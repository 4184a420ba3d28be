package dev.tidemark.pipeline;

import dev.tidemark.internal.join.Sides;
import dev.tidemark.internal.operator.Operator;
import dev.tidemark.internal.progress.Partition;
import dev.tidemark.internal.progress.Partitions;
import dev.tidemark.internal.progress.PipelineClock;
import dev.tidemark.internal.progress.Progress;
import dev.tidemark.internal.progress.StoredProgress;
import dev.tidemark.internal.state.OpenCount;
import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.time.TimestampAssigner;
import dev.tidemark.window.WindowResult;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The pipeline for one thread: it takes each event through the strategy, the operator and the watermark. */
final class EmbeddedPipeline<T> implements Pipeline<T> {
    private final JobPlan<T> plan;
    private final Declaration declared;
    private final Notices notices;
    private final PipelineClock clock;
    private final Outbox outbox;
    private final Lifecycle lifecycle;
    private final TimeReader<T> reader;
    private final EventCounts counts;
    private final Progress<T> progress;
    private final Partitions<T> partitions;
    private final OpenCount open = new OpenCount();
    private final StorageOptions storage;
    private final long maxOpen;
    private final boolean live;
    private final boolean joins;

    /** 0 if the periodic emit follows every event. */
    private final long intervalNanos;

    /** The partitions below this were asked for by a builder. One that is missing now was removed, and stays so. */
    private final int startedWith;

    private Step<T> first;

    /** How many events the latest snapshot covers. If that is all of them, closing loses nothing. */
    private long covered;

    /** {@code running} is null unless a {@link LivePipeline} stands around this one. */
    EmbeddedPipeline(
            PipelineBuilder<T, ?> options, Consumer<?> sink, long intervalMillis, @Nullable RunningCallback running) {
        plan = options.job.plan();
        declared = Declaration.of(plan.strategy());
        clock = new PipelineClock(options.clock, declared);
        notices = new Notices(declared, options.clock, plan.stage() instanceof JobPlan.Windowed<T>);
        outbox = new Outbox(Objects.requireNonNull(sink, "The sink is null"), options, clock, running);
        lifecycle = new Lifecycle(outbox, clock);
        reader = new TimeReader<>(plan, clock, declared.skipsInvalid(), notices);
        counts = new EventCounts(outbox, notices);
        first = newSteps();
        storage = options.storage.copy();
        maxOpen = options.maxOpenWindows;
        intervalNanos = TimeUnit.MILLISECONDS.toNanos(intervalMillis);
        live = running != null;
        joins = declared.isJoin();
        if (live) {
            clock.excludeCallbacks();
        }
        progress = new Progress<>(
                plan.strategy(), clock, options.source, intervalMillis == 0, this::raise, counts::farAhead);
        partitions = progress.partitions;
        int before = options.snapshot == null ? 0 : new Restore(stored(), options.snapshot).run(notices);
        // A source is a KafkaPipeline's, which takes snapshots by itself.
        if (options.snapshot != null || options.source != null || storage.isSet()) {
            storage.warnOfUnstorable(new DeclaredTypes(plan), notices);
        }
        // A snapshot of a job that did not join yet may lack the partition of the right side.
        boolean startsToJoin = joins && before == 1;
        startedWith = Math.max(
                before, (joins ? 2 : 1) * options.partitions.orElse(options.snapshot == null || startsToJoin ? 1 : 0));
        for (int id = before; id < startedWith; id++) {
            if (!partitions.has(id)) {
                partitions.add(id, progress.newGenerator(id));
            }
        }
        covered = options.snapshot == null ? -1 : counts.pushed();
        lifecycle.start();
    }

    @Override
    public void push(T event) {
        push(firstPartitionOf(event), event, TimestampAssigner.NO_TIMESTAMP);
    }

    int firstPartitionOf(T event) {
        return joins && event != null ? Sides.firstPartitionOf(event) : 0;
    }

    @Override
    public void push(int partition, T event, long recordTimestamp) {
        Objects.requireNonNull(event, "The event is null");
        lifecycle.enter("push", maxOpen);
        boolean changing = false;
        try {
            // Read. Nothing changes here, so an exception merely refuses the event.
            Partition<T> source = partitions.get(partition);
            if (joins) {
                Sides.checkPartition(partition, event);
            }
            long timestamp = reader.timestamp(event, recordTimestamp);
            if (reader.isValid(event, timestamp)) {
                Operator<T> operator = first.operator;
                Object key = first.keyIfPassing(event);
                long operand = key == null ? 0 : operator.read(event, timestamp);

                // Window.
                changing = true;
                IllegalStateException refusal = null;
                if (key == null) {
                    counts.filtered++;
                } else if (open.value >= maxOpen && first.wouldExceed(maxOpen, key, timestamp)) {
                    refusal = tooManyOpen();
                } else {
                    counts.record(operator.add(key, event, timestamp, operand), event, timestamp, operator.watermark);
                }

                // Move time, which may call raise. A refused event does so too, so that windows can close.
                progress.onEvent(source, event, timestamp);
                changing = false;
                if (refusal != null) {
                    throw refusal;
                }
            } else {
                counts.skipped(event, counts.wantsReason() ? reader.whyInvalid(event, timestamp, recordTimestamp) : "");
            }
        } catch (Throwable thrown) {
            lifecycle.abort(thrown, changing);
            throw thrown;
        }
        // Now that the state is whole, throw what a callback threw.
        lifecycle.leave();
    }

    /** Fires what a watermark releases, and then reports the watermark. */
    private void raise(long watermark) {
        if (watermark > watermark()) {
            first.advance(watermark);
            outbox.watermark(watermark);
        }
    }

    private IllegalStateException tooManyOpen() {
        return new IllegalStateException("The event was refused: " + open.value
                + " windows are open, and maxOpenWindows is " + maxOpen + ". " + status());
    }

    @Override
    public void advanceWatermark(int partition, long watermark) {
        lifecycle.enter("advanceWatermark");
        boolean changing = false;
        try {
            Partition<T> source = partitions.get(partition);
            changing = true;
            progress.onSourceWatermark(source, watermark);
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
            var generator = progress.newGenerator(partition);
            return () -> partitions.add(partition, generator);
        });
    }

    @Override
    public void removePartition(int partition) {
        lifecycle.call("removePartition", () -> {
            Partition<T> leaving = partitions.get(partition);
            return () -> progress.remove(leaving);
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
            if (progress.hasPassed(afterNanos)) {
                counts.atTick = counts.withValidTime();
                progress.emitPeriodically();
            }
        } catch (Throwable thrown) {
            lifecycle.abort(thrown, /* changing= */ true);
            throw thrown;
        }
        lifecycle.leave();
    }

    @Override
    public long watermark() {
        return first.operator.watermark;
    }

    @Override
    public long watermark(int partition) {
        return partitions.get(partition).watermark;
    }

    @Override
    public PipelineStatus status() {
        return status(null);
    }

    /** {@code blocking} names the callback that another thread is in, if there is one. */
    PipelineStatus status(@Nullable String blocking) {
        first.catchUp();
        Diagnosis diagnosis =
                new Diagnosis(declared, partitions, first, counts, open.value, notices.ifFarAhead(watermark()));
        String ending = lifecycle.ending();
        if (ending != null) {
            return diagnosis.ended(ending);
        }
        partitions.observe();
        if (!lifecycle.isInCall()) {
            clock.endCall();
        }
        if (blocking != null) {
            return diagnosis.undelivered(blocking + ", which has not returned.");
        }
        if (outbox.waiting() > 0 && (outbox.failure() != null || !lifecycle.isInCall())) {
            return diagnosis.undelivered(outbox.waitingFor()
                    + ", which threw. Items that the next call will offer again: " + outbox.waiting() + ".");
        }
        return diagnosis.running(intervalNanos == 0 || live ? 0 : counts.withValidTime() - counts.atTick);
    }

    @Override
    public <R extends WindowResult<?, ?>> List<R> peek(Job<T, R> job) {
        JobRules.checkCanPeek(job, plan);
        return unfired(null);
    }

    @Override
    public <K extends @Nullable Object, V extends @Nullable Object> List<WindowResult<K, V>> peek(
            Job<T, WindowResult<K, V>> job, K key) {
        if (JobRules.checkCanPeek(job, plan).key() != null) {
            Objects.requireNonNull(key, "The key is null; peek(job) gives the windows of all keys");
        }
        return unfired(key);
    }

    /** Returns the last step's open windows for one key, or for all if it is null. */
    @SuppressWarnings("unchecked") // The caller has checked that R is the result of this pipeline's job.
    private <R> List<R> unfired(@Nullable Object key) {
        if (lifecycle.hasFinished()) {
            return List.of();
        }
        return lifecycle.inspect("peek", () -> {
            Step<?> last = first;
            while (last.next != null) {
                last = last.next;
            }
            last.catchUp();
            return (List<R>) Collections.unmodifiableList(last.operator.peek(key));
        });
    }

    @Override
    public Snapshot snapshot(Map<String, String> positions) {
        Objects.requireNonNull(positions, "The positions are null; give Map.of() if the source has none");
        return lifecycle.inspect("snapshot", () -> {
            Snapshot snapshot = stored().save(positions, startedWith);
            covered = counts.pushed();
            return snapshot;
        });
    }

    private StoredPipeline<T> stored() {
        return new StoredPipeline<>(
                plan, storage, new StoredProgress<>(progress, clock, declared), counts, first, outbox);
    }

    @Override
    public void finish() {
        lifecycle.finish(() -> {
            if (watermark() == Long.MAX_VALUE) {
                // Timers that were set after the source's own last watermark have no other to wait for.
                first.advance(Long.MAX_VALUE);
            }
            raise(Long.MAX_VALUE);
            releaseState();
        });
    }

    @Override
    public void close() {
        if (lifecycle.close()) {
            first.catchUp();
            if (covered != counts.pushed() && (first.nextDue().isPresent() || outbox.waiting() > 0)) {
                notices.closedEarly(open.value, outbox.waiting());
            }
            outbox.clear();
            releaseState();
        }
    }

    Lifecycle lifecycle() {
        return lifecycle;
    }

    private void releaseState() {
        long watermark = watermark();
        open.value = 0;
        first = newSteps();
        first.operator.watermark = watermark;
    }

    private Step<T> newSteps() {
        return new Step<>(plan, 1, new Step.Shared(outbox, open, clock, counts, notices));
    }
}

package dev.tidemark.pipeline;

import dev.tidemark.internal.operator.Operator;
import dev.tidemark.internal.operator.Operators;
import dev.tidemark.internal.operator.Output;
import dev.tidemark.internal.operator.Refusals;
import dev.tidemark.internal.progress.PipelineClock;
import dev.tidemark.internal.state.Lateness;
import dev.tidemark.internal.state.NoKey;
import dev.tidemark.internal.state.OpenCount;
import dev.tidemark.internal.state.StepOutline;
import dev.tidemark.internal.step.ProcessLogic;
import dev.tidemark.internal.step.StepDescription;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.WindowShape;
import dev.tidemark.time.InvalidTimestampException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * One step of a running job, with the steps behind it: a filter, a key and an operator. The pipeline feeds the first,
 * and each of the others is the output of the one before.
 */
final class Step<T> implements Output {
    /** What all steps of a pipeline share. */
    record Shared(Output sink, OpenCount open, PipelineClock clock, EventCounts counts, Notices notices) {}

    final int number;
    final @Nullable Step<?> next;
    Operator<T> operator;

    /** Which windows a restore has found dropped, and whether it has left any with incomplete figures. */
    Lateness lateness;

    boolean hasPartialRows;

    private final JobPlan<T> plan;
    private final Shared shared;
    private final Job.@Nullable Filter<? super T> filter;
    private final Job.@Nullable KeyFunction<? super T, ?> keyFunction;
    private final @Nullable WindowShape shape;

    private final KeyCheck keys;

    Step(JobPlan<T> plan, int number, Shared shared) {
        this.number = number;
        this.plan = plan;
        this.shared = shared;
        filter = plan.filter();
        keyFunction = plan.key();

        keys = new KeyCheck(shared.notices);
        JobPlan<?> following = plan.next();
        next = following == null ? null : new Step<>(following, number + 1, shared);
        shape = plan.stage() instanceof JobPlan.Windowed<T> stage ? stage.shape() : null;
        lateness = new Lateness(plan.stage() instanceof JobPlan.Windowed<T> stage ? stage.lateness() : 0);
        operator = newOperator();
    }

    private Operator<T> newOperator() {
        Output output = next == null ? shared.sink : next;
        if (plan.stage() instanceof JobPlan.Processed<T> stage) {
            // Time spent in the user's process is not silence of a partition.
            var logic = ProcessLogic.inPipeline(stage, shared.clock::beforeCallback);
            return Operators.keyed(logic, stage.inOrder(), output, shared.open);
        }
        return Operators.windows((JobPlan.Windowed<T>) plan.stage(), output, shared.open);
    }

    /** Makes the step empty at a watermark. Windows that {@code before} had dropped by then stay dropped. */
    void startAt(long watermark, Lateness before) {
        lateness = before.changedTo(lateness.allowed(), watermark);
        operator = newOperator();
        operator.setLateness(lateness);
        if (watermark != Long.MIN_VALUE) {
            // There is nothing to fire yet, and this sets all that follows from the watermark alone.
            operator.advance(watermark);
        }
    }

    /** Returns the lines that describe the step and its state in a snapshot. */
    List<String> outline() {
        List<String> lines = new StepDescription(plan.stage()).lines(keyFunction != null);
        if (lateness.droppedThrough() != Long.MIN_VALUE) {
            lines.add(StepOutline.DROPPED_THROUGH + lateness.droppedThrough());
        }
        if (hasPartialRows) {
            lines.add(StepOutline.WITH_PARTIAL_ROWS);
        }
        return lines;
    }

    /** Returns the key, or null if the filter rejects the event. It changes nothing. */
    @Nullable
    Object keyIfPassing(T event) {
        if (filter != null && !filter.test(event)) {
            return null;
        }
        if (keyFunction == null) {
            return NoKey.INSTANCE;
        }
        Object key = keyFunction.apply(event);
        if (key == null) {
            throw Refusals.nullKey(event);
        }
        keys.check(key);
        return key;
    }

    /** Takes a result of the step before. It cannot be handed back, so whatever throws here stops the pipeline. */
    @Override
    @SuppressWarnings("unchecked") // Job.then pairs a step's results with the events of the next.
    public void result(Object result, long time) {
        T event = (T) result;
        Object key = keyIfPassing(event);
        if (key == null) {
            return;
        }
        if (shape != null && !shape.represents(time)) {
            throw new InvalidTimestampException("Step " + number + ": " + Refusals.unrepresentable(event, time));
        }
        if (operator.add(key, event, time, operator.read(event, time)) == Operator.Outcome.LATE) {
            shared.counts.lateInStep(number, time, operator.watermark);
        }
    }

    /** Takes a watermark through this step and those behind it, each after the results of the one before. */
    void advance(long watermark) {
        operator.advance(watermark);
        if (next != null) {
            next.advance(watermark);
        }
    }

    /** Applies the updates that these steps have put off, so that the count of open windows is exact. */
    void catchUp() {
        operator.catchUp();
        if (next != null) {
            next.catchUp();
        }
    }

    /** Returns whether an event would take the open windows of all steps past a limit that they seem to have reached. */
    boolean wouldExceed(long limit, Object key, long timestamp) {
        catchUp();
        return operator.open.value >= limit && operator.wouldOpen(key, timestamp);
    }

    /** The watermark at which something fires next, and what it is. */
    record Due(long time, String what) {}

    Optional<Due> nextDue() {
        Optional<Due> behind = next == null ? Optional.empty() : next.nextDue();
        OptionalLong own = operator.nextDue();
        if (own.isEmpty() || (behind.isPresent() && behind.get().time < own.getAsLong())) {
            return behind;
        }
        String step = number == 1 && next == null ? "" : " of step " + number;
        return Optional.of(new Due(own.getAsLong(), operator.dueName() + step));
    }
}

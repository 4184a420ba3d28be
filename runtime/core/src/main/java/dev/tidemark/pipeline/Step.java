package dev.tidemark.pipeline;

import dev.tidemark.internal.operator.Operator;
import dev.tidemark.internal.operator.Operators;
import dev.tidemark.internal.operator.Output;
import dev.tidemark.internal.operator.Refusals;
import dev.tidemark.internal.progress.PipelineClock;
import dev.tidemark.internal.state.NoKey;
import dev.tidemark.internal.state.OpenCount;
import dev.tidemark.internal.step.ProcessLogic;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.WindowShape;
import dev.tidemark.time.InvalidTimestampException;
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
    final Operator<T> operator;
    final @Nullable Step<?> next;
    private final Job.@Nullable Filter<? super T> filter;
    private final Job.@Nullable KeyFunction<? super T, ?> keyFunction;
    private final @Nullable WindowShape shape;
    private final EventCounts counts;
    private final KeyCheck keys;

    Step(JobPlan<T> plan, int number, Shared shared) {
        this.number = number;
        filter = plan.filter();
        keyFunction = plan.key();
        counts = shared.counts;
        keys = new KeyCheck(shared.notices);
        JobPlan<?> following = plan.next();
        next = following == null ? null : new Step<>(following, number + 1, shared);
        Output output = next == null ? shared.sink : next;
        if (plan.stage() instanceof JobPlan.Processed<T> stage) {
            shape = null;
            // Time spent in the user's process is not silence of a partition.
            var logic = ProcessLogic.of(stage, shared.clock::beforeCallback);
            operator = Operators.keyed(logic, stage.inOrder(), output, shared.open);
        } else {
            JobPlan.Windowed<T> stage = (JobPlan.Windowed<T>) plan.stage();
            shape = stage.shape();
            operator = Operators.windows(stage, output, shared.open);
        }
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
            counts.lateInStep(number, time, operator.watermark);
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

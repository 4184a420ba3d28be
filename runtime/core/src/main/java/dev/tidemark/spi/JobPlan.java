package dev.tidemark.spi;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Gaps;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a {@link Job}, for whatever runs it.
 *
 * @param strategy gives timestamps and watermarks
 * @param filter null if every event passes
 * @param key null without {@code keyBy}
 * @param stage what is done with the events
 * @param next the step that takes the results of this one, or null. It has their times and watermarks, so its strategy
 *     is not used.
 * @param <T> the event
 */
@SuppressWarnings("exports")
public record JobPlan<T>(
        WatermarkStrategy<T> strategy,
        Job.@Nullable Filter<? super T> filter,
        Job.@Nullable KeyFunction<? super T, ?> key,
        Stage<T> stage,
        @Nullable JobPlan<?> next)
        implements Serializable {

    /** Makes the plan of a job with one step. */
    public JobPlan(
            WatermarkStrategy<T> strategy,
            Job.@Nullable Filter<? super T> filter,
            Job.@Nullable KeyFunction<? super T, ?> key,
            Stage<T> stage) {
        this(strategy, filter, key, stage, null);
    }

    /**
     * What a step does with its events.
     *
     * @param <T> the event
     */
    public sealed interface Stage<T> extends Serializable {}

    /**
     * Windows with an aggregate.
     *
     * @param shape the windows
     * @param lateness in milliseconds
     * @param aggregate what each window computes
     * @param earlyInterval the milliseconds between early results, or 0 for none
     * @param gaps what empty windows give, or null for nothing
     * @param <T> the event
     */
    public record Windowed<T>(
            WindowShape shape,
            long lateness,
            Aggregate<? super T, ?, ?> aggregate,
            long earlyInterval,
            @Nullable Gaps<?> gaps)
            implements Stage<T> {
        /** Makes windows without early results or fillers. */
        public Windowed(WindowShape shape, long lateness, Aggregate<? super T, ?, ?> aggregate) {
            this(shape, lateness, aggregate, 0, null);
        }
    }

    /**
     * State and timers for each key.
     *
     * @param process the user's function
     * @param inOrder whether events wait for the watermark
     * @param <T> the event
     */
    public record Processed<T>(KeyedProcess<?, ? super T, ?, ?> process, boolean inOrder) implements Stage<T> {
        /** Makes a process that takes events as they arrive. */
        public Processed(KeyedProcess<?, ? super T, ?, ?> process) {
            this(process, false);
        }
    }
}

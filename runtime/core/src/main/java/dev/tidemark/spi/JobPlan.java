package dev.tidemark.spi;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a {@link Job}, for whatever runs it.
 *
 * @param strategy gives timestamps and watermarks
 * @param filter null if every event passes
 * @param key null without {@code keyBy}
 * @param stage what is done with the events
 * @param <T> the event
 */
@SuppressWarnings("exports")
public record JobPlan<T>(
        WatermarkStrategy<T> strategy,
        Job.@Nullable Filter<? super T> filter,
        Job.@Nullable KeyFunction<? super T, ?> key,
        Stage<T> stage)
        implements Serializable {

    /**
     * The last step of a job.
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
     * @param <T> the event
     */
    public record Windowed<T>(WindowShape shape, long lateness, Aggregate<? super T, ?, ?> aggregate)
            implements Stage<T> {}

    /**
     * State and timers for each key.
     *
     * @param process the user's function
     * @param <T> the event
     */
    public record Processed<T>(KeyedProcess<?, ? super T, ?, ?> process) implements Stage<T> {}
}

package dev.tidemark.internal.state;

import dev.tidemark.internal.type.Declared;
import dev.tidemark.window.Aggregate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the stored values of one step are, as far as the job's declarations tell.
 *
 * @param key null without {@code keyBy}
 * @param state a process's state, or the accumulator of an aggregate that is neither numeric nor a row
 * @param cells the object cells of a row; none if they hold events
 * @param value the aggregate's value, or else the step's result
 * @param aggregate null for a process or a join
 */
public record StepTypes(
        Declared event,
        @Nullable Declared key,
        Declared state,
        List<Declared> cells,
        Declared value,
        @Nullable Aggregate<?, ?, ?> aggregate) {}

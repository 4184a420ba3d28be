package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.OpenCount;
import dev.tidemark.spi.CalendarGrid;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.WindowShape;

/** Chooses the operator for a step. */
public final class Operators {
    private Operators() {}

    public static <T> Operator<T> windows(JobPlan.Windowed<T> stage, Output output, OpenCount open) {
        boolean sliced = stage.aggregate().mergesInAnyOrder();
        if (stage.shape() instanceof WindowShape.Session session) {
            return sliced
                    ? new SlicedSessions<>(stage, session.gap(), output, open)
                    : new SessionWindows<>(stage, session.gap(), output, open);
        }
        if (stage.shape() instanceof WindowShape.Calendar calendar) {
            return new FixedWindows<>(stage, new Grid.Calendar(new CalendarGrid(calendar)), output, open);
        }
        WindowShape.Sliding sliding = (WindowShape.Sliding) stage.shape();
        Grid.Regular grid = new Grid.Regular(sliding);
        if (sliding.overlap() > 1 && sliced) {
            return new SlicedWindows<>(stage, grid, output, open);
        }
        return new FixedWindows<>(stage, grid, output, open);
    }

    public static <T> Operator<T> process(KeyedLogic<T> logic, Output output, OpenCount open) {
        return new ProcessOperator<>(logic, output, open);
    }
}

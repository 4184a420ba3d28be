package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.OpenCount;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.Millis;
import dev.tidemark.window.Gaps;

/** Chooses the operator for a step. */
public final class Operators {
    private Operators() {}

    public static <T> Operator<T> windows(JobPlan.Windowed<T> stage, Output output, OpenCount open) {
        Gaps<?> gaps = stage.gaps();
        WindowOperator<T> windows;
        Operator<T> whole;
        if (gaps == null) {
            windows = plain(stage, output, open);
            whole = windows;
        } else {
            var filling = new KeyedOperator<>(new GapFilling(stage.shape(), gaps), output, open);
            windows = plain(stage, FilledWindows.into(filling), open);
            whole = new FilledWindows<>(windows, filling);
        }
        return stage.earlyInterval() == 0 ? whole : new EarlyResults<>(whole, windows, stage.earlyInterval());
    }

    private static <T> WindowOperator<T> plain(JobPlan.Windowed<T> stage, Output output, OpenCount open) {
        boolean sliced = stage.aggregate().mergesInAnyOrder();
        WindowLayout layout = WindowLayout.of(stage.shape());
        if (layout instanceof WindowLayout.Sessions session) {
            // An early result needs a session's bounds, which are not known while its events lie in slices.
            return sliced && stage.earlyInterval() == 0
                    ? new SlicedSessions<>(stage, session.gap(), output, open)
                    : new SessionWindows<>(stage, session.gap(), output, open);
        }
        Grid grid = (Grid) layout;
        return sliced && grid instanceof Grid.Regular regular && regular.overlaps()
                ? new SlicedWindows<>(stage, regular, output, open)
                : new FixedWindows<>(stage, grid, output, open);
    }

    /** Returns the watermark at which early results are due next, once it has been this one. */
    public static long nextEarly(long watermark, long interval) {
        return Millis.plus(watermark, interval - Math.floorMod(watermark + 1, interval));
    }

    public static <T> Operator<T> keyed(KeyedLogic<T> logic, boolean inOrder, Output output, OpenCount open) {
        KeyedOperator<T> keyed = new KeyedOperator<>(logic, output, open);
        return inOrder ? new InOrderOperator<>(keyed) : keyed;
    }
}

package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.NoKey;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import dev.tidemark.spi.Millis;
import dev.tidemark.spi.WindowShape;
import dev.tidemark.window.Firing;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Passes the results of windows on, and gives fillers for the empty windows between and after them. It takes each
 * result before the watermark that released it.
 */
public final class GapFilling implements KeyedLogic<WindowResult<?, ?>> {
    /**
     * The state of a key that has fillers to come. Its timer is at the last millisecond of the next.
     *
     * @param afterEnd the end of the key's latest window with events
     * @param next the start of the next window to fill
     * @param value the filler
     */
    public record Run(long afterEnd, long next, @Nullable Object value) {}

    private static final Value<Run> RUN = new Value<>("tidemark-gap", Content.STATE);

    private final WindowShape shape;
    private final Grid grid;
    private final @Nullable Object filler;
    private final long upTo;

    public GapFilling(WindowShape shape, Gaps<?> gaps) {
        this.shape = shape;
        this.grid = Grid.of(shape);
        this.filler = gaps.filler().orElse(null);
        this.upTo = gaps.upTo().toMillis();
    }

    @Override
    public List<State> states() {
        return List.of(RUN);
    }

    @Override
    public void onEvent(WindowResult<?, ?> result, long last, Scope scope) {
        // More results may follow one that is on time. With any other, the watermark has released all that it will.
        long settled = result.firing() == Firing.ON_TIME ? last - 1 : result.watermark();
        Run before = scope.get(RUN);
        Run run = fillUpTo(settled, before, result.watermark(), scope);
        scope.emit(result, last);
        if (result.firing() != Firing.EARLY && (run == null || run.afterEnd <= result.end() || wentBack(run, result))) {
            long next = grid.earliestStart(Math.max(last, Math.min(settled, lastFilled(result.end()))) + 1);
            run = unlessEnded(new Run(result.end(), next, filler == null ? result.value() : filler));
        }
        replace(before, run, scope);
    }

    /**
     * Returns whether the watermark has gone back since a run began, given a result for an earlier window than the run
     * follows. That happens when a job on Flink is restored without its watermark. Otherwise such a result is late, and
     * comes under a watermark that has passed both windows.
     */
    private static boolean wentBack(Run run, WindowResult<?, ?> result) {
        return result.firing() == Firing.ON_TIME || result.watermark() < run.afterEnd - 1;
    }

    @Override
    public void onTimer(long last, Scope scope) {
        Run before = scope.get(RUN);
        long watermark = scope.watermark();
        replace(before, watermark == Long.MAX_VALUE ? null : fillUpTo(last, before, watermark, scope), scope);
    }

    /** A constant filler is left out: it needs no codec, and may change. */
    @Override
    public void save(Object state, Content content, StateWriter out) {
        Run run = (Run) state;
        out.time(run.afterEnd);
        out.time(run.next);
        if (filler == null) {
            out.bytes.value(run.value, out.types.value());
        }
    }

    @Override
    public @Nullable Run restore(Content content, StateReader in) {
        long afterEnd = in.time();
        long next = in.time();
        grid.checkStart(next, shape, in);
        in.bytes.require(grid.last(next) >= afterEnd, "a gap starts before the window that it follows");
        if (filler == null) {
            // A gap that was being filled with a constant does not know the value before it, and ends.
            return in.stored.gapsHoldValues ? new Run(afterEnd, next, in.bytes.value(in.types.value())) : null;
        }
        if (in.stored.gapsHoldValues) {
            in.bytes.skipValue();
        }
        return new Run(afterEnd, next, filler);
    }

    /** Gives the fillers up to a time, and returns what is left of the run. */
    @SuppressWarnings("NullAway") // Before JDK 22, NullAway cannot see that a result's types admit null.
    private @Nullable Run fillUpTo(long time, @Nullable Run run, long watermark, Scope scope) {
        if (run == null || grid.last(run.next) > time) {
            return run;
        }
        long until = Math.min(time, lastFilled(run.afterEnd));
        long start = run.next;
        for (long last = grid.last(start); last <= until; last = grid.last(start)) {
            scope.emit(WindowResult.of(NoKey.visible(scope.key()), start, last + 1, run.value, watermark), last);
            start = grid.next(start);
        }
        return unlessEnded(new Run(run.afterEnd, start, run.value));
    }

    private @Nullable Run unlessEnded(Run run) {
        long last = grid.last(run.next);
        return last >= run.afterEnd && last <= lastFilled(run.afterEnd) ? run : null;
    }

    /** Each call reads the state once and writes it at most once, since on RocksDB each access serializes. */
    @SuppressWarnings("ReferenceEquality")
    private void replace(@Nullable Run before, @Nullable Run run, Scope scope) {
        if (run == before) {
            return;
        }
        scope.set(RUN, run);
        if (before != null) {
            scope.cancelTimer(grid.last(before.next));
        }
        if (run != null) {
            scope.setTimer(grid.last(run.next));
        }
    }

    /** Returns the last millisecond that a filler can have. It keeps clear of where windows cannot be represented. */
    private long lastFilled(long afterEnd) {
        return Math.min(Millis.plus(afterEnd - 1, grid.elapsed(afterEnd, upTo)), Long.MAX_VALUE - shape.margin());
    }
}

package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.OpenCount;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.Millis;

/** What all kinds of window share: the rules of lateness. A window's {@code last} is its end less 1 ms. */
abstract class WindowOperator<T> extends Operator<T> {
    final long lateness;

    WindowOperator(JobPlan.Windowed<T> stage, Output output, OpenCount open) {
        super(output, open);
        this.lateness = stage.lateness();
    }

    final long dropTime(long last) {
        return Millis.plus(last, lateness);
    }

    final boolean isDropped(long last) {
        return dropTime(last) <= watermark;
    }

    /** Returns when a window needs attention next: to fire, or if it has fired, to be dropped. */
    final long deadlineOf(long last) {
        return last > watermark ? last : dropTime(last);
    }
}

package dev.tidemark.pipeline;

import dev.tidemark.internal.operator.Grid;
import dev.tidemark.internal.operator.WindowLayout;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.Millis;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.Windows;
import java.util.Objects;

/** The combinations that cannot work, and so are refused when a job is built, or draw a warning. */
final class JobRules {
    /** The most windows that an event may be added to one by one. A day sliding by ten seconds still fits. */
    private static final long MAX_UNSHARED_OVERLAP = 10_000;

    /** The most fillers that may follow one window. A year of minutes still fits. */
    private static final long MAX_FILLERS = 1_000_000;

    private JobRules() {}

    static void checkOverlap(Windows windows, Aggregate<?, ?, ?> aggregate) {
        long overlap = WindowLayout.of(windows.shape()).overlap();
        if (overlap > MAX_UNSHARED_OVERLAP && !aggregate.mergesInAnyOrder()) {
            throw new IllegalArgumentException("Windows " + windows + " put each event in " + overlap
                    + " windows, and this aggregate must be updated in each; the limit is " + MAX_UNSHARED_OVERLAP
                    + ". Use a longer slide, or an aggregate that is updated once: a built-in numeric aggregate, a"
                    + " summary, or one that says mergesInAnyOrder.");
        }
    }

    static void checkRolling(Aggregate<?, ?, ?> aggregate) {
        if (!aggregate.mergesInAnyOrder()) {
            throw new IllegalArgumentException("A rolling aggregate merges parts of its range, and this aggregate does"
                    + " not merge in any order. Use a built-in numeric aggregate, top, a summary, or one that says"
                    + " mergesInAnyOrder. To keep the recent events themselves, use inOrder().process.");
        }
    }

    static void checkGaps(Windows windows, Gaps<?> gaps) {
        if (!(WindowLayout.of(windows.shape()) instanceof Grid grid)) {
            throw new IllegalArgumentException("Sessions have no empty windows to fill. Use tumbling, sliding or"
                    + " calendar windows, or report the silence from a timer in process.");
        }
        long fillers = gaps.upTo().toMillis() / grid.slide();
        if (fillers > MAX_FILLERS) {
            throw new IllegalArgumentException("Windows " + windows + " with " + gaps + " would give " + fillers
                    + " fillers for each key that falls silent; the limit is " + MAX_FILLERS
                    + ". Use a shorter upTo, or longer windows.");
        }
        if (gaps.upTo().toMillis() < grid.longestSlide()) {
            Notices.log(
                    "Windows " + windows + " with " + gaps + " can leave even one empty window unfilled, since it"
                            + " ends up to " + Millis.format(grid.longestSlide())
                            + " after the one before. Raise upTo to at least that.",
                    null);
        }
    }

    /** Returns the last step of a job, if a pipeline that runs {@code running} can show the job's open windows. */
    @SuppressWarnings("ReferenceEquality")
    static JobPlan<?> checkCanPeek(Job<?, ?> job, JobPlan<?> running) {
        if (Objects.requireNonNull(job, "The job is null").plan() != running) {
            throw new IllegalArgumentException("peek was given another job than the one that this pipeline runs. Keep"
                    + " the job in a field, and give the same object to the builder and to peek.");
        }
        JobPlan<?> last = running;
        for (JobPlan<?> next = last.next(); next != null; next = next.next()) {
            last = next;
        }
        if (!(last.stage() instanceof JobPlan.Windowed<?>)) {
            throw new IllegalArgumentException("peek shows the open windows of a job's last step, but this job's last"
                    + " step has no windows. Keep what you need of its results in the sink.");
        }
        return last;
    }

    static void checkCanBeFollowed(JobPlan<?> step) {
        if (step.stage() instanceof JobPlan.Windowed<?> stage && (stage.lateness() > 0 || stage.earlyInterval() > 0)) {
            String option = stage.lateness() > 0 ? "allowedLateness" : "earlyResults";
            throw new IllegalArgumentException("A step with " + option + " can fire one window twice, and the next"
                    + " step would count it twice. Put " + option + " only on the last step"
                    + (stage.lateness() > 0 ? ", and raise outOfOrderness to wait for more events." : "."));
        }
    }
}

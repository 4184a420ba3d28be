package dev.tidemark.internal.snapshot;

import dev.tidemark.internal.codec.ByteReader;
import dev.tidemark.internal.codec.ByteWriter;
import dev.tidemark.internal.codec.Difference;
import dev.tidemark.internal.codec.Unreadable;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.ListAggregate;
import dev.tidemark.spi.NumericAggregate;
import dev.tidemark.spi.ReduceAggregate;
import dev.tidemark.spi.RowFold;
import dev.tidemark.spi.WindowShape;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Gaps;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The parts of a job that give its state a meaning, as lines of text for each step. A snapshot holds them, and fits a
 * job that has the same. So the wording is a stored format, and never changes.
 */
public final class JobOutline {
    /** Ends the lines of a summary that has {@linkplain RowFold#originCount origins}. Release 0.2.0 stored none. */
    private static final String WITH_ORIGINS = "deviations with origins";

    private final List<List<String>> steps = new ArrayList<>();

    public JobOutline(JobPlan<?> plan) {
        for (JobPlan<?> step = plan; step != null; step = step.next()) {
            List<String> lines = new ArrayList<>();
            lines.add(step.key() == null ? "no key" : "a key");
            if (step.stage() instanceof JobPlan.Processed<?> stage) {
                lines.add(stage.inOrder() ? "a process in order" : "a process");
            } else {
                describe((JobPlan.Windowed<?>) step.stage(), lines);
            }
            steps.add(lines);
        }
    }

    public void write(ByteWriter out) {
        out.count(steps.size());
        for (List<String> lines : steps) {
            out.count(lines.size());
            lines.forEach(out::text);
        }
    }

    /**
     * Reads an outline, and refuses it with the difference unless it fits this one. Returns the steps, counted from 0,
     * whose rows were stored with origins.
     */
    public BitSet check(ByteReader in) {
        BitSet withOrigins = new BitSet();
        int stored = in.count();
        if (stored != steps.size()) {
            throw new Unreadable("it is of another job, with " + stored + (stored == 1 ? " step" : " steps")
                    + " where there " + (steps.size() == 1 ? "is" : "are") + " now " + steps.size());
        }
        for (int step = 0; step < stored; step++) {
            List<String> lines = in.texts();
            List<String> now = new ArrayList<>(steps.get(step));
            if (lines.contains(WITH_ORIGINS)) {
                withOrigins.set(step);
            } else {
                now.remove(WITH_ORIGINS);
            }
            if (!lines.equals(now)) {
                throw new Unreadable("it is of another job: " + (stored == 1 ? "" : "in step " + (step + 1) + ", ")
                        + Difference.between(lines, now));
            }
        }
        return withOrigins;
    }

    private static void describe(JobPlan.Windowed<?> stage, List<String> lines) {
        lines.add(windows(stage.shape()));
        if (stage.lateness() > 0) {
            lines.add("allowed lateness of " + stage.lateness() + " ms");
        }
        if (stage.earlyInterval() > 0) {
            lines.add("early results every " + stage.earlyInterval() + " ms");
        }
        Gaps<?> gaps = stage.gaps();
        if (gaps != null) {
            lines.add("gaps filled with " + (gaps.filler().isPresent() ? "a value" : "the previous value") + " for "
                    + gaps.upTo().toMillis() + " ms");
        }
        if (stage.aggregate() instanceof RowFold<?, ?> rows) {
            lines.addAll(rows.figures());
            if (rows.originCount() > 0) {
                lines.add(WITH_ORIGINS);
            }
        } else {
            lines.add("the aggregate " + name(stage.aggregate()));
        }
    }

    private static String windows(WindowShape shape) {
        if (shape instanceof WindowShape.Session session) {
            return "sessions with a gap of " + session.gap() + " ms";
        }
        if (shape instanceof WindowShape.Calendar calendar) {
            return "calendar " + calendar.unit().name() + " in "
                    + calendar.zone().getId() + offset(calendar.offset());
        }
        WindowShape.Sliding sliding = (WindowShape.Sliding) shape;
        return "windows of " + sliding.size() + " ms every " + sliding.slide() + " ms" + offset(sliding.offset());
    }

    private static String offset(long millis) {
        return millis == 0 ? "" : " with an offset of " + millis + " ms";
    }

    private static String name(Aggregate<?, ?, ?> aggregate) {
        if (aggregate instanceof NumericAggregate<?, ?> numeric) {
            return switch (numeric.kind()) {
                case SUM_LONG -> numeric.origin().startsWith("Aggregates.count") ? "count" : "sumLong";
                case MIN_LONG -> "minLong";
                case MAX_LONG -> "maxLong";
                case SUM_DOUBLE -> "sumDouble";
                case MIN_DOUBLE -> "minDouble";
                case MAX_DOUBLE -> "maxDouble";
                case MEAN -> "mean";
            };
        }
        if (aggregate instanceof ListAggregate<?> || aggregate instanceof ReduceAggregate<?>) {
            return aggregate instanceof ListAggregate<?> ? "toList" : "reduce";
        }
        // The number of an anonymous class changes with the code around it, and a class may move to another package.
        Class<?> type = aggregate.getClass();
        return (type.isAnonymousClass() ? "of an anonymous class" : "of class " + type.getSimpleName())
                + (aggregate.mergesInAnyOrder() ? " that merges in any order" : "");
    }
}

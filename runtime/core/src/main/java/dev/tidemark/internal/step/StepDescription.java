package dev.tidemark.internal.step;

import dev.tidemark.internal.operator.Grid;
import dev.tidemark.internal.operator.KeyedLogic;
import dev.tidemark.internal.operator.WindowLayout;
import dev.tidemark.internal.sliding.DistinctCells;
import dev.tidemark.internal.state.StepOutline;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.ListAggregate;
import dev.tidemark.spi.NumericAggregate;
import dev.tidemark.spi.ReduceAggregate;
import dev.tidemark.spi.RowFold;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a step is: the named values that give its state a meaning, which a restore compares.
 *
 * <p>A snapshot stores a value as a line of text, and a Flink savepoint as a note under its name. Both wordings are
 * released formats, so neither may change. A value has no note if Flink can restore across a change to it, or if Flink's
 * serializers compare it already.
 */
public final class StepDescription {
    private static final String OPERATOR = "operator";
    private static final String LATENESS = "allowed lateness";
    private static final String COMBINED_WINDOWS = "combined";
    private static final String FLINKS_WINDOWS = "flink";

    private record Setting(
            String name, @Nullable String line, @Nullable String note) {}

    private final List<Setting> settings = new ArrayList<>();

    public StepDescription(JobPlan.Stage<?> stage) {
        if (stage instanceof JobPlan.Processed<?> processed) {
            KeyedStep<?, ?, ?, ?> own = processed.process() instanceof KeyedStep<?, ?, ?, ?> step ? step : null;
            String kind = own == null ? "process" : own.kind();
            add(OPERATOR, "a " + kind + (processed.inOrder() ? " in order" : ""), kind);
            if (own != null) {
                addOwn(own);
            }
        } else {
            addWindows((JobPlan.Windowed<?>) stage);
        }
    }

    /** Returns what a snapshot stores. */
    public List<String> lines(boolean keyed) {
        List<String> lines = new ArrayList<>(List.of(keyed ? "a key" : "no key"));
        settings.stream().map(Setting::line).filter(Objects::nonNull).forEach(lines::add);
        return lines;
    }

    /** Returns what a savepoint stores. */
    public Map<String, String> notes() {
        Map<String, String> notes = new TreeMap<>();
        settings.stream().filter(each -> each.note != null).forEach(each -> notes.put(each.name, each.note));
        return notes;
    }

    /** Returns how the step in a savepoint differs from this one. Windows may gain a combiner, but not lose it. */
    public List<String> differencesFromNotes(Map<String, String> stored) {
        Map<String, String> now = notes();
        if (!kind(stored).equals(kind(now))) {
            return List.of("its state is of " + kind(stored) + ", and this step is " + kind(now));
        }
        List<String> differences = new ArrayList<>();
        now.forEach((name, note) -> {
            if (!name.equals(OPERATOR) && !name.equals(LATENESS) && !note.equals(stored.get(name))) {
                differences.add(name + ": " + stored.get(name) + " in the savepoint, " + note + " now");
            }
        });
        if (isCombined(stored) && !isCombined(now)) {
            differences.add("the aggregate merged in any order in the savepoint, and does not now");
        }
        return differences;
    }

    /** Returns the allowed lateness that notes have, or {@code otherwise} for a savepoint of format 1. */
    public static long latenessIn(Map<String, String> notes, long otherwise) {
        String note = notes.get(LATENESS);
        return note == null ? otherwise : Long.parseLong(note.replace(" ms", ""));
    }

    /** Returns whether notes are of windows behind a combiner. Savepoints of format 1 have no notes, and no combiner. */
    public static boolean isCombined(Map<String, String> notes) {
        return COMBINED_WINDOWS.equals(notes.get(OPERATOR));
    }

    private static String kind(Map<String, String> notes) {
        return isCombined(notes) || FLINKS_WINDOWS.equals(notes.get(OPERATOR)) ? "windows" : "a " + notes.get(OPERATOR);
    }

    /** Returns the name of an aggregate's accumulator, which its serializer on Flink stores and compares. */
    public static String accumulatorName(Aggregate<?, ?, ?> aggregate) {
        if (aggregate instanceof NumericAggregate<?, ?> numeric) {
            return switch (numeric.kind()) {
                case SUM_LONG -> "sumLong";
                case MIN_LONG -> "minLong";
                case MAX_LONG -> "maxLong";
                case SUM_DOUBLE -> "sumDouble";
                case MIN_DOUBLE -> "minDouble";
                case MAX_DOUBLE -> "maxDouble";
                case MEAN -> "mean";
            };
        }
        // A row's own serializer tells one summary from another, and from top.
        return aggregate instanceof RowFold<?, ?>
                ? "figures"
                : aggregate instanceof ReduceAggregate<?> ? "reduce" : "custom";
    }

    private void add(String name, @Nullable String line, @Nullable String note) {
        settings.add(new Setting(name, line, note));
    }

    private void addOwn(KeyedStep<?, ?, ?, ?> step) {
        new TreeMap<>(step.settings()).forEach((name, value) -> add(name, name + ": " + value, value));
        for (KeyedLogic.State state : step.inPipeline().states()) {
            String kind = state instanceof KeyedLogic.Store<?> ? StepOutline.STORE : StepOutline.VALUE;
            String content = state.content() == KeyedLogic.Content.ACCUMULATOR ? StepOutline.OF_ACCUMULATORS : "";
            add("state", kind + state.name() + content, null);
        }
        Aggregate<?, ?, ?> aggregate = step.aggregate();
        if (aggregate != null) {
            add("accumulator", null, accumulatorName(aggregate));
            addAggregate(aggregate);
        }
    }

    private void addWindows(JobPlan.Windowed<?> stage) {
        add(OPERATOR, null, stage.aggregate().mergesInAnyOrder() ? COMBINED_WINDOWS : FLINKS_WINDOWS);
        WindowLayout layout = WindowLayout.of(stage.shape());
        add("windows", layout.snapshotText(), layout.savepointText());
        String lateness = stage.lateness() + " ms";
        add(LATENESS, stage.lateness() > 0 ? "allowed lateness of " + lateness : null, lateness);
        if (stage.earlyInterval() > 0) {
            add("early results", "early results every " + stage.earlyInterval() + " ms", null);
        }
        Gaps<?> gaps = stage.gaps();
        if (gaps != null) {
            String filler = gaps.filler().isPresent() ? "a value" : "the previous value";
            add("gaps", "gaps filled with " + filler + " for " + gaps.upTo().toMillis() + " ms", null);
        }
        addAggregate(stage.aggregate());
        if (layout instanceof Grid grid && grid.overlaps() && DistinctCells.of(stage.aggregate()) != null) {
            add("distinct values", StepOutline.WITH_LATEST_SLICES, null);
        }
    }

    private void addAggregate(Aggregate<?, ?, ?> aggregate) {
        if (aggregate instanceof RowFold<?, ?> rows) {
            rows.figures().forEach(figure -> add("figure", figure, null));
            add("origins", rows.originCount() > 0 ? StepOutline.WITH_ORIGINS : null, null);
        } else {
            add("aggregate", StepOutline.AGGREGATE + aggregateName(aggregate), null);
        }
    }

    private static String aggregateName(Aggregate<?, ?, ?> aggregate) {
        if (aggregate instanceof NumericAggregate<?, ?> || aggregate instanceof ReduceAggregate<?>) {
            return Aggregates.count().equals(aggregate) ? "count" : accumulatorName(aggregate);
        }
        if (aggregate instanceof ListAggregate<?>) {
            return "toList";
        }
        // The number of an anonymous class changes with the code around it, and a class may move to another package.
        Class<?> type = aggregate.getClass();
        return (type.isAnonymousClass() ? "of an anonymous class" : "of class " + type.getSimpleName())
                + (aggregate.mergesInAnyOrder() ? " that merges in any order" : "");
    }
}

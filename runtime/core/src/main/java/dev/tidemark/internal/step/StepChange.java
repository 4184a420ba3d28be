package dev.tidemark.internal.step;

import dev.tidemark.internal.codec.Vocabulary;
import dev.tidemark.internal.row.RowMigration;
import dev.tidemark.internal.row.SummaryLayout;
import dev.tidemark.internal.state.StepOutline;
import dev.tidemark.internal.text.Difference;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a step in a snapshot differs from the job's. Lateness, early results and gaps may differ freely.
 *
 * @param difference a clause that says why the stored state does not fit, or null if it does
 * @param migration null unless the state fits and the figures differ
 */
public record StepChange(
        @Nullable String difference, @Nullable RowMigration migration) {
    private static final Pattern CALENDAR_LINE = Pattern.compile("(calendar \\w+ in )(\\S+)(.*)");
    private static final Pattern CLASS_NAME = Pattern.compile("[\\p{javaJavaIdentifierPart}.]+");

    public static StepChange between(StepOutline stored, StepOutline now, Vocabulary vocabulary) {
        if (!withNormalZones(stored.kind).equals(withNormalZones(now.kind))) {
            return new StepChange(Difference.between(stored.kind, now.kind), null);
        }
        SummaryLayout layout = SummaryLayout.of(now.aggregate);
        if (stored.withOrigins
                && !now.withOrigins
                && (layout == null || layout.numberCount(true) > layout.numberCount(false))) {
            return new StepChange(Difference.between(List.of(StepOutline.WITH_ORIGINS), List.of()), null);
        }
        if (stored.aggregate.equals(now.aggregate) || isRenamed(stored, now, vocabulary)) {
            return new StepChange(null, null);
        }
        RowMigration migration = RowMigration.between(
                stored.aggregate,
                now.aggregate,
                type -> CLASS_NAME
                        .matcher(type)
                        .replaceAll(name -> Matcher.quoteReplacement(
                                vocabulary.nameNow(name.group()).replace('$', '.'))));
        return new StepChange(
                migration == null ? Difference.between(stored.aggregate, now.aggregate) : null, migration);
    }

    /** An outline has only the simple name of an aggregate's class. */
    private static boolean isRenamed(StepOutline stored, StepOutline now, Vocabulary vocabulary) {
        return vocabulary.renamed().entrySet().stream().anyMatch(rename -> {
            String old = rename.getKey().substring(rename.getKey().lastIndexOf('.') + 1);
            return Stream.of("", " that merges in any order")
                    .anyMatch(ending ->
                            stored.aggregate.equals(List.of(StepOutline.AGGREGATE + "of class " + old + ending))
                                    && now.aggregate.equals(List.of(StepOutline.AGGREGATE + "of class "
                                            + rename.getValue().getSimpleName() + ending)));
        });
    }

    /** A line has the zone as the job spelt it, and {@code UTC} is the same as {@code Etc/UTC}. */
    private static List<String> withNormalZones(List<String> lines) {
        try {
            return lines.stream()
                    .map(line -> {
                        Matcher parts = CALENDAR_LINE.matcher(line);
                        return parts.matches()
                                ? parts.group(1) + ZoneId.of(parts.group(2)).normalized() + parts.group(3)
                                : line;
                    })
                    .toList();
        } catch (DateTimeException unknownZone) {
            return lines;
        }
    }
}

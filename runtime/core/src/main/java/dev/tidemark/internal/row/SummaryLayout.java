package dev.tidemark.internal.row;

import dev.tidemark.internal.type.Widening;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where the figures of a summary lie in its row, worked out from their {@linkplain RowFold#figures lines} alone, since a
 * snapshot or a savepoint has nothing else of the code that wrote it. The processor's {@code Columns} lays a row out by
 * the same rule, which never changes, and a test holds the two together.
 */
public final class SummaryLayout {
    /** The index of a cell that a figure does not have. */
    static final int NONE = -1;

    private static final String QUOTED = "\"(?:[^\"\\\\]++|\\\\.)*+\"";
    private static final Pattern LINE =
            Pattern.compile("([^:]+): @(Count|Sum|Min|Max|Mean|StdDev|First|Last|Distinct|Percentile)"
                    + "(?:\\((" + QUOTED + ")?(?:, at = ([\\d.]+))?(?:, )?(?:where = (" + QUOTED + "))?\\))?"
                    + "(?: of (.+?)( or null)?)?");

    /** How a figure's value is held. */
    enum Cell {
        /** A whole number, a character, a truth value or a percentile's bucket. A sum has a second cell for its carry. */
        WHOLE,
        FLOATING,
        OBJECT
    }

    /** A figure and its cells. A text that it does not have is empty. */
    static final class Figure {
        final String name;
        final String kind;
        final String member;
        final String percent;
        final String where;
        final String type;
        final boolean nullable;

        /** The member's boxed class, if it is a primitive or a big number. */
        final @Nullable Class<?> number;

        final Cell cell;
        int value;
        int count = NONE;
        int time = NONE;
        int origin = NONE;

        /** The object cell that a percentile has beside its primitive one. */
        int buckets = NONE;

        private Figure(Matcher line) {
            name = line.group(1);
            kind = line.group(2);
            member = Objects.requireNonNullElse(line.group(3), "");
            percent = Objects.requireNonNullElse(line.group(4), "");
            where = Objects.requireNonNullElse(line.group(5), "");
            type = Objects.requireNonNullElse(line.group(6), "");
            nullable = line.group(7) != null;
            number = Widening.numberNamed(type);
            boolean whole = type.matches("boolean|char|byte|short|int|long");
            if (is("Count") || is("Percentile") || (whole && !is("StdDev") && !is("Distinct"))) {
                cell = Cell.WHOLE;
            } else if (isSum()) {
                cell = isBig() ? Cell.OBJECT : Cell.FLOATING;
            } else {
                cell = is("StdDev") || (type.matches("float|double") && !is("Distinct")) ? Cell.FLOATING : Cell.OBJECT;
            }
        }

        boolean is(String annotation) {
            return kind.equals(annotation);
        }

        boolean isSum() {
            return is("Sum") || is("Mean");
        }

        boolean canBeEmpty() {
            return nullable || !where.isEmpty();
        }

        int objectCell() {
            return cell == Cell.OBJECT ? value : buckets;
        }

        private boolean isBig() {
            return number == BigInteger.class || number == BigDecimal.class;
        }
    }

    final List<Figure> figures = new ArrayList<>();

    private final Map<List<String>, Integer> columns = new HashMap<>();
    private int numberCount;
    private int objectCount;
    private int originCount;

    private SummaryLayout() {}

    /** Returns null unless the lines are those of a generated summary. */
    public static @Nullable SummaryLayout of(List<String> lines) {
        SummaryLayout layout = new SummaryLayout();
        for (String line : lines) {
            Matcher parts = LINE.matcher(line);
            if (!parts.matches()) {
                return null;
            }
            layout.add(new Figure(parts));
        }
        int withoutOrigins = layout.numberCount;
        for (Figure figure : layout.figures) {
            if (figure.is("StdDev") && (figure.number == Long.class || figure.isBig())) {
                figure.origin = layout.column("origin", figure.where, figure.member, 1);
            }
        }
        layout.originCount = layout.numberCount - withoutOrigins;
        return lines.isEmpty() ? null : layout;
    }

    public int numberCount(boolean withOrigins) {
        return withOrigins ? numberCount : numberCount - originCount;
    }

    public int objectCount() {
        return objectCount;
    }

    /** Returns whether an object cell holds boxed or big numbers. */
    public boolean holdsNumbers(int objectCell) {
        return figures.stream()
                .anyMatch(figure -> figure.cell == Cell.OBJECT && figure.value == objectCell && figure.number != null);
    }

    /** Returns the object cells that hold the values of a {@code @Distinct}. */
    public int[] distinctCells() {
        return figures.stream()
                .filter(figure -> figure.is("Distinct"))
                .mapToInt(figure -> figure.value)
                .distinct()
                .toArray();
    }

    private void add(Figure figure) {
        figures.add(figure);
        // A count or a time belongs to a member only if an event can be without that member.
        String required = figure.nullable ? figure.member : "";
        if (figure.is("Count")) {
            figure.count = column("Count", figure.where, required, 1);
            figure.value = figure.count;
            return;
        }
        int width = figure.is("StdDev") || (figure.isSum() && figure.cell == Cell.WHOLE) ? 2 : 1;
        figure.value = column(
                figure.isSum() ? "Sum" : figure.kind,
                figure.where,
                figure.member,
                figure.cell == Cell.OBJECT ? 0 : width);
        if (figure.is("Percentile")) {
            figure.buckets = column("buckets", figure.where, figure.member, 0);
        }
        boolean timed = figure.is("First") || figure.is("Last");
        if (timed) {
            figure.time = column("time of " + figure.kind, figure.where, required, 1);
        }
        boolean startsAtZero = figure.is("Sum") || figure.is("Distinct");
        if (figure.is("Mean")
                || figure.is("StdDev")
                || (figure.canBeEmpty() && !startsAtZero && (timed || figure.cell != Cell.OBJECT))) {
            figure.count = column("Count", figure.where, required, 1);
        }
    }

    /** Returns the index of a column, which figures share. One that takes no primitive cell is an object. */
    private int column(String role, String where, String member, int numbers) {
        return columns.computeIfAbsent(List.of(role, where, member), absent -> {
            numberCount += numbers;
            return numbers == 0 ? objectCount++ : numberCount - numbers;
        });
    }
}

package dev.tidemark.processor.write;

import com.palantir.javapoet.NameAllocator;
import dev.tidemark.processor.model.Figure;
import dev.tidemark.processor.model.ValueKind;
import dev.tidemark.processor.write.Column.Role;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * The layout of a summary's row. Figures share what they can: a mean uses the sum and the count that are there.
 *
 * <p>Savepoints and snapshots hold rows, and compare only the {@linkplain Figure#line lines} of the figures. So the same
 * lines must give the same layout in every release. Origins come last, since release 0.2.0 stored rows without them.
 */
final class Columns {
    private final Map<List<Object>, Column> columns = new LinkedHashMap<>();
    private final NameAllocator names = new NameAllocator();
    private int numberCount;
    private int objectCount;
    private final int originCount;

    Columns(List<Figure> figures) {
        for (Figure figure : figures) {
            Column value = valueOf(figure);
            if (value.role() == Role.PERCENTILE) {
                bucketsOf(figure);
            }
            boolean timed = value.role() == Role.FIRST || value.role() == Role.LAST;
            if (timed) {
                timeOf(figure);
            }
            boolean divides = figure.kind() == Figure.Kind.MEAN || figure.kind() == Figure.Kind.STD_DEV;
            if (divides || (figure.canBeEmpty() && !figure.kind().startsAtZero() && (timed || !value.isObject()))) {
                countOf(figure);
            }
        }
        int withoutOrigins = numberCount;
        figures.forEach(figure -> originOf(valueOf(figure)));
        originCount = numberCount - withoutOrigins;
    }

    List<Column> all() {
        return List.copyOf(columns.values());
    }

    int numberCount() {
        return numberCount;
    }

    int objectCount() {
        return objectCount;
    }

    int originCount() {
        return originCount;
    }

    /** Returns the column that holds the figure, or most of it. */
    Column valueOf(Figure figure) {
        return switch (figure.kind()) {
            case COUNT -> countOf(figure);
            case SUM, MEAN -> column(figure, Role.SUM, figure.input());
            case MIN -> column(figure, Role.MIN, figure.input());
            case MAX -> column(figure, Role.MAX, figure.input());
            case STD_DEV -> column(figure, Role.SPREAD, figure.input());
            case FIRST -> column(figure, Role.FIRST, figure.input());
            case LAST -> column(figure, Role.LAST, figure.input());
            case DISTINCT -> column(figure, Role.DISTINCT, figure.input());
            case PERCENTILE -> column(figure, Role.PERCENTILE, figure.input());
        };
    }

    /** Returns the column that counts the buckets of a percentile. */
    Column bucketsOf(Figure figure) {
        return column(figure, Role.BUCKETS, figure.input());
    }

    /** Returns the column that counts the figure's values. */
    Column countOf(Figure figure) {
        return column(figure, Role.COUNT, figure.input().filter(Figure.Input::canBeMissing));
    }

    /** Returns the column with the event time of a first or last value. */
    Column timeOf(Figure figure) {
        Role role = figure.kind() == Figure.Kind.FIRST ? Role.FIRST_TIME : Role.LAST_TIME;
        return column(figure, role, figure.input().filter(Figure.Input::canBeMissing));
    }

    /** Returns the origin that goes with a column, if it is a spread that needs one. */
    Optional<Column> originOf(Column value) {
        boolean needed = value.role() == Role.SPREAD
                && (value.member().kind() == ValueKind.LONG
                        || value.member().kind().isBig());
        return needed
                ? Optional.of(column(value.figure(), value.where(), Role.ORIGIN, value.input()))
                : Optional.empty();
    }

    private Column column(Figure figure, Role role, Optional<Figure.Input> input) {
        return column(figure.name(), figure.where(), role, input);
    }

    private Column column(String figure, Optional<Figure.Where> where, Role role, Optional<Figure.Input> input) {
        boolean takesValue = role != Role.COUNT && role != Role.FIRST_TIME && role != Role.LAST_TIME;
        Optional<ValueKind> kind = input.filter(member -> takesValue).map(Figure.Input::kind);
        List<Object> key = List.of(
                role,
                where.map(Figure.Where::source),
                input.map(member -> member.path().dotted()),
                kind);
        return columns.computeIfAbsent(key, absent -> {
            boolean isObject = kind.filter(value -> needsObject(role, value)).isPresent();
            // With the underscore, a constant is unlikely to hide a class.
            String name = figure.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", "_").toUpperCase(Locale.ROOT) + "_" + role;
            Column column = new Column(
                    names.newName(name), figure, role, input, where, isObject, isObject ? objectCount : numberCount);
            objectCount += isObject ? 1 : 0;
            numberCount += isObject ? 0 : column.width();
            return column;
        });
    }

    private static boolean needsObject(Role role, ValueKind value) {
        return switch (role) {
            case DISTINCT, BUCKETS -> true;
            case SUM -> value.isBig();
            case SPREAD, ORIGIN, PERCENTILE -> false;
            default -> !value.isPrimitive();
        };
    }
}

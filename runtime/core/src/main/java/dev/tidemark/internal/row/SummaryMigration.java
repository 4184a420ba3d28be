package dev.tidemark.internal.row;

import static dev.tidemark.internal.row.SummaryLayout.NONE;

import dev.tidemark.internal.row.SummaryLayout.Cell;
import dev.tidemark.internal.row.SummaryLayout.Figure;
import dev.tidemark.internal.type.Widening;
import dev.tidemark.spi.Figures;
import dev.tidemark.spi.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The migration between two summaries. A figure carries on from a stored one with the same annotation, member and
 * condition, whatever its name and place, if the member's type is the same or wider. Any other figure is new. A
 * percentile also carries on from one at another percentage, since both count the same buckets.
 */
final class SummaryMigration implements RowMigration {
    private final SummaryLayout from;
    private final SummaryLayout to;

    /** For each figure, the index of the stored one that it carries on from, or {@code NONE}. */
    private final int[] sources;

    SummaryMigration(SummaryLayout from, SummaryLayout to, UnaryOperator<String> typeNow) {
        this.from = from;
        this.to = to;
        sources = to.figures.stream()
                .mapToInt(figure -> IntStream.range(0, from.figures.size())
                        .filter(stored -> carriesOn(from.figures.get(stored), figure, typeNow))
                        .boxed()
                        .min(Comparator.comparing(from.figures::get, likestFirst(figure)))
                        .orElse(NONE))
                .toArray();
    }

    private static Comparator<Figure> likestFirst(Figure now) {
        return Comparator.<Figure, Boolean>comparing(stored -> !stored.percent.equals(now.percent))
                .thenComparing(stored -> !stored.name.equals(now.name));
    }

    private static boolean carriesOn(Figure stored, Figure now, UnaryOperator<String> typeNow) {
        boolean sameValues = now.is("Count")
                || typeNow.apply(stored.type).equals(now.type)
                || Widening.isLossless(stored.number, now.number);
        return stored.kind.equals(now.kind)
                && stored.member.equals(now.member)
                && stored.where.equals(now.where)
                && sameValues
                && (now.nullable || !stored.nullable);
    }

    @Override
    public List<String> incomplete() {
        return IntStream.range(0, sources.length)
                .filter(i -> sources[i] == NONE)
                .mapToObj(i -> to.figures.get(i).name)
                .toList();
    }

    @Override
    public List<String> storedNames() {
        return IntStream.range(0, sources.length)
                .mapToObj(i -> hasStoredResult(i) ? from.figures.get(sources[i]).name : "")
                .toList();
    }

    /** A finished result has no buckets, so it cannot give a percentile at another percentage. */
    private boolean hasStoredResult(int figure) {
        return sources[figure] != NONE
                && from.figures.get(sources[figure]).percent.equals(to.figures.get(figure).percent);
    }

    @Override
    public int targetOfObject(int stored) {
        for (int i = 0; i < sources.length; i++) {
            Figure source = sources[i] == NONE ? null : from.figures.get(sources[i]);
            if (source != null && source.objectCell() == stored) {
                return to.figures.get(i).objectCell();
            }
        }
        return REMOVED;
    }

    @Override
    public Row.Bag bag(List<Object> values, long[] numbers) {
        return Figures.summaryBag(values, numbers);
    }

    @Override
    public Object apply(Object accumulator) {
        PartialRow stored = PartialRow.of(accumulator, from.figures.size());
        if (stored.all().isEmpty()) {
            return accumulator;
        }
        List<@Nullable Row> since = new ArrayList<>();
        for (int source : sources) {
            Row own = source == NONE ? new Row(0, 0) : stored.since().get(source);
            since.add(own == null || own.isEmpty() ? own : convert(own));
        }
        Row all = convert(stored.all());
        return since.stream().allMatch(Objects::isNull) ? all : new PartialRow(all, since);
    }

    /** The cells of a new figure stay zero. Its value from this row is never shown, but must not fail to be computed. */
    private Row convert(Row stored) {
        boolean withOrigins = stored.numbers.length > from.numberCount(/* withOrigins= */ false);
        Row row = new Row(to.numberCount(withOrigins), to.objectCount());
        for (int i = 0; i < sources.length; i++) {
            Figure figure = to.figures.get(i);
            long count = figure.canBeEmpty() ? 0 : 1;
            if (sources[i] != NONE) {
                Figure source = from.figures.get(sources[i]);
                count = source.count == NONE ? 1 : stored.numbers[source.count];
                convertValue(source, stored, count == 0, figure, row);
                // Two figures can each get a row from one stored row, and shared buckets would count an event twice.
                if (figure.buckets != NONE && stored.objects[source.buckets] instanceof Row.Bag buckets) {
                    row.objects[figure.buckets] = buckets.copy();
                }
                if (figure.time != NONE) {
                    row.numbers[figure.time] = stored.numbers[source.time];
                }
                if (withOrigins && source.origin != NONE) {
                    row.numbers[figure.origin] = stored.numbers[source.origin];
                }
            }
            // Figures share a count. One that did not need it before only knows whether it is zero.
            if (figure.count != NONE) {
                row.numbers[figure.count] = Math.max(row.numbers[figure.count], count);
            }
        }
        return row;
    }

    private static void convertValue(Figure source, Row stored, boolean empty, Figure figure, Row row) {
        int at = source.value;
        if (source.cell == Cell.OBJECT) {
            row.objects[figure.value] = widened(stored.objects[at], source, figure);
        } else if (figure.is("StdDev") || (figure.isSum() && figure.cell == Cell.WHOLE)) {
            System.arraycopy(stored.numbers, at, row.numbers, figure.value, 2);
        } else if (figure.cell == Cell.OBJECT) {
            row.objects[figure.value] = figure.isSum()
                    ? Figures.wholeAsDecimal(stored.numbers, at)
                    : empty ? null : Widening.widen(stored.numbers[at], figure.number);
        } else if (empty && (figure.is("Min") || figure.is("Max")) && source.number != figure.number) {
            row.numbers[figure.value] = withoutValue(figure);
        } else if (source.cell == figure.cell) {
            row.numbers[figure.value] = stored.numbers[at];
        } else {
            row.numbers[figure.value] = Figures.bits(
                    figure.isSum() ? Figures.wholeAsDouble(stored.numbers, at) : (double) stored.numbers[at]);
        }
    }

    private static @Nullable Object widened(@Nullable Object cell, Figure source, Figure figure) {
        if (cell == null || source.number == figure.number) {
            return cell;
        }
        return cell instanceof Row.Bag bag
                ? Figures.distinctBag(bag.values().stream()
                        .map(value -> Widening.widen(value, figure.number))
                        .toList())
                : Widening.widen(cell, figure.number);
    }

    /** Returns the cell of a minimum or a maximum that any value replaces. */
    private static long withoutValue(Figure figure) {
        boolean min = figure.is("Min");
        if (figure.cell == Cell.FLOATING) {
            return Figures.bits(min ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
        }
        return figure.number == Long.class
                ? (min ? Long.MAX_VALUE : Long.MIN_VALUE)
                : (min ? Integer.MAX_VALUE : Integer.MIN_VALUE);
    }
}

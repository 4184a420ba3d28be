package dev.tidemark.replay.input;

import dev.tidemark.replay.input.Sample.Kind;
import dev.tidemark.replay.input.Sample.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds the separator and the header of a delimited file, or that it has no header. A row that looks like an event is
 * never the header, even if it holds the very names that were asked for.
 */
final class HeaderSearch {
    private record Candidate(Sample sample, Row row, long matches, long width) {}

    private HeaderSearch() {}

    static DelimitedLayout find(String start, Wanted wanted) {
        List<Sample> samples = Dialect.possible(start).stream()
                .map(dialect -> new Sample(dialect, start))
                .filter(sample -> !sample.rows.isEmpty())
                .toList();
        Optional<Candidate> named = samples.stream()
                .flatMap(sample -> namingTheTime(sample, wanted).stream())
                .max(Comparator.comparingLong(Candidate::matches)
                        .thenComparingLong(Candidate::width)
                        .thenComparingLong(candidate -> -candidate.row().line()));
        if (named.isPresent()) {
            return withHeader(named.orElseThrow().sample(), named.orElseThrow().row(), wanted);
        }
        Sample sample = samples.stream()
                .max(Comparator.comparingLong(Sample::cleanCells))
                .orElseThrow(() -> new Refusal("The file has no row that can be read."));
        return headerByItsLooks(sample)
                .map(header -> withHeader(sample, header, wanted))
                .orElseGet(() -> withoutHeader(sample, wanted));
    }

    private static List<Candidate> namingTheTime(Sample sample, Wanted wanted) {
        List<Candidate> candidates = new ArrayList<>();
        for (int i = 0; i < sample.rows.size(); i++) {
            Row row = sample.rows.get(i);
            if (ColumnNames.matches(wanted.time(), row.cells()).stream().noneMatch(at -> isName(sample, row, at))) {
                continue;
            }
            long matches = wanted.columns().stream()
                    .filter(name -> !ColumnNames.matches(name, row.cells()).isEmpty())
                    .count();
            // A title has fewer filled cells than a header, or more than the row below it.
            Row next = sample.rows.get(Math.min(i + 1, sample.rows.size() - 1));
            candidates.add(new Candidate(
                    sample, row, matches, Math.min(row.filled(), next.cells().size())));
        }
        return candidates;
    }

    private static boolean isName(Sample sample, Row row, int column) {
        Kind below = sample.usual(column);
        // Names match loosely, so "#1" in an event would otherwise pass for the name that --time 1 asks for.
        Kind kind = sample.kind(row, column);
        return switch (kind == Kind.WORD && ColumnNames.loose(row.cell(column)).matches("\\d+") ? Kind.NUMBER : kind) {
            case TIME -> false;
            case NUMBER -> isNumbering(row) || (below == Kind.TIME && !sample.isEvent(row));
            case WORD, EMPTY -> below.compareTo(Kind.NUMBER) >= 0 || !sample.isEvent(row);
        };
    }

    /** Recognises the names 0, 1, 2 that pandas gives to columns, perhaps after an empty one for its index. */
    private static boolean isNumbering(Row row) {
        List<String> names = row.cells().stream().dropWhile(String::isEmpty).toList();
        return IntStream.range(0, names.size()).allMatch(i -> names.get(i).equals(Integer.toString(i)));
    }

    /** Takes the fullest row above the first event, if it has words where events have figures. */
    private static Optional<Row> headerByItsLooks(Sample sample) {
        boolean allWords = sample.columnsOf(Kind.NUMBER).findAny().isEmpty();
        return sample.rows.stream()
                .takeWhile(row -> row.cells().size() < sample.width - 1 || !sample.isEvent(row))
                .filter(row -> row.filled() * 2 >= sample.width && !sample.isEvent(row))
                .filter(row -> allWords
                        || isNumbering(row)
                        || sample.columnsOf(Kind.NUMBER).anyMatch(column -> sample.kind(row, column) == Kind.WORD))
                .max(Comparator.comparingLong(Row::filled));
    }

    private static DelimitedLayout withHeader(Sample sample, Row header, Wanted wanted) {
        List<String> notes = new ArrayList<>();
        List<String> names = new ArrayList<>(header.cells());
        if (hasRowNames(sample, header, wanted)) {
            names.add(0, "");
            notes.add("The rows have one cell more than the header, so the first is taken for a row's name, as R"
                    + " writes it.");
        }
        List<Integer> columns = wanted.columns().stream()
                .map(name -> ColumnNames.indexOrNumber(name, names))
                .toList();
        if (ColumnNames.matches(wanted.time(), names).isEmpty()) {
            notes.add("Line " + header.line() + " is taken for a header: "
                    + Printable.quoted(String.join(", ", header.cells())) + ".");
        }
        Problems above = new Problems();
        int time = columns.get(0);
        sample.rows.stream()
                .filter(row -> row.line() < header.line() && row.cells().size() >= names.size())
                .filter(row -> sample.kind(row, time).compareTo(Kind.NUMBER) >= 0 && sample.isEvent(row))
                .forEach(row -> above.add(row.line(), Printable.quoted(row.cell(time))));
        if (above.count() > 0) {
            notes.add("Left out " + Printable.count(above.count(), "row") + " above the header on line " + header.line()
                    + ". If they are events, move the header to the top" + above.listed());
        }
        return DelimitedLayout.of(sample, header, names, columns, notes);
    }

    /** R leaves the column of row names out of the header. A stray cell at the end of each row must not pass for it. */
    private static boolean hasRowNames(Sample sample, Row header, Wanted wanted) {
        int named = header.cells().size();
        List<Row> below =
                sample.rows.stream().filter(row -> row.line() > header.line()).toList();
        if (sample.width != named + 1
                || below.stream().allMatch(row -> row.cell(named).isEmpty())) {
            return false;
        }
        int time = ColumnNames.matches(wanted.time(), header.cells()).stream()
                .findFirst()
                .orElse(0);
        int gain = sample.usual(time + 1).compareTo(sample.usual(time));
        boolean distinct = below.stream().map(row -> row.cell(0)).distinct().count() == below.size();
        return gain > 0 || (gain == 0 && distinct && sample.usual(0) != Kind.TIME);
    }

    private static DelimitedLayout withoutHeader(Sample sample, Wanted wanted) {
        int widest =
                sample.rows.stream().mapToInt(row -> row.cells().size()).max().orElseThrow();
        List<String> numbers =
                IntStream.rangeClosed(1, widest).mapToObj(Integer::toString).toList();
        for (String name : wanted.columns()) {
            if (!numbers.contains(name)) {
                throw noHeader(sample, name, widest);
            }
        }
        return DelimitedLayout.of(
                sample,
                null,
                numbers,
                wanted.columns().stream().map(numbers::indexOf).toList(),
                List.of());
    }

    private static Refusal noHeader(Sample sample, String name, int columns) {
        Row first = sample.rows.stream().filter(sample::isEvent).findFirst().orElse(sample.rows.get(0));
        int time = sample.columnsOf(Kind.TIME)
                .boxed()
                .max(Comparator.comparing(column -> first.cell(column).contains(":")))
                .orElse(0);
        return new Refusal("The file seems to have no header, so there is no column " + Printable.quoted(name)
                + ". Give columns by number, from 1 to " + columns + ", such as --time " + (time + 1) + ".\nLine "
                + first.line() + " holds:" + ColumnNames.listed(first.cells()));
    }
}

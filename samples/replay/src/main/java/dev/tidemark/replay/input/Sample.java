package dev.tidemark.replay.input;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first rows of a file under one dialect, and what sort of value each cell holds. That tells names from events. */
final class Sample {
    private static final int ROWS = 100;
    private static final int COLUMNS_JUDGED = 200;
    private static final int LONGEST_FIGURE = 128;
    private static final Pattern SMALL_NUMBER = Pattern.compile("[-+]?\\d{1,5}([.,]\\d+)?");
    private static final Pattern THREE_DIGITS = Pattern.compile("(\\D*\\d){3}");

    /** From the least to the most like a time. {@code TIME} is generous: it takes long numbers and addresses too. */
    enum Kind {
        EMPTY,
        WORD,
        NUMBER,
        TIME
    }

    /** A row that is not blank, with its cells trimmed. */
    record Row(long line, List<String> cells) {
        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }

        long filled() {
            return cells.stream().filter(cell -> !cell.isEmpty()).count();
        }
    }

    final Dialect dialect;
    final List<Row> rows = new ArrayList<>();

    /** The usual number of cells. */
    final int width;

    private final Map<Integer, Kind> usual = new HashMap<>();

    Sample(Dialect dialect, String start) {
        this.dialect = dialect;
        try (CsvReader<CsvRecord> reader =
                dialect.reader().allowUnclosedQuote(true).ofCsvRecord(start)) {
            reader.stream()
                    .map(row -> new Row(
                            row.getStartingLineNumber(),
                            row.getFields().stream().map(ColumnNames::trim).toList()))
                    .filter(row -> row.filled() > 0)
                    .limit(ROWS)
                    .forEach(rows::add);
        } catch (CsvParseException | IOException e) {
            // Another separator fits better, or the rows so far have to do.
        }
        width = mostCommon(body().stream().map(row -> row.cells().size()), 0);
    }

    /** Returns the later half of the rows, which titles and the header do not reach. */
    List<Row> body() {
        return rows.subList(rows.size() / 2, rows.size());
    }

    private static <V extends Comparable<V>> V mostCommon(Stream<V> values, V ofNone) {
        return values.collect(groupingBy(value -> value, counting())).entrySet().stream()
                .max(Map.Entry.<V, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .orElse(ofNone);
    }

    Kind kind(Row row, int column) {
        String cell = row.cell(column);
        if (cell.isEmpty()) {
            return Kind.EMPTY;
        }
        if (SMALL_NUMBER.matcher(cell).matches()) {
            return Kind.NUMBER;
        }
        if (cell.length() > LONGEST_FIGURE || !THREE_DIGITS.matcher(cell).lookingAt()) {
            return Kind.WORD;
        }
        // "May 14, 2024" has its like in other rows, and the name "Time (UTC+01:00)" has not.
        String shape = shape(cell);
        boolean hasItsLike = rows.stream()
                .anyMatch(other -> !other.cells().equals(row.cells())
                        && shape(other.cell(column)).equals(shape));
        return hasItsLike || !shape.contains("a") || shape.startsWith("9-9-9") ? Kind.TIME : Kind.WORD;
    }

    /** Writes 9 for each run of digits, and a for each run of letters. */
    private static String shape(String cell) {
        StringBuilder shape = new StringBuilder();
        for (int i = 0; i < Math.min(cell.length(), LONGEST_FIGURE); i++) {
            char c = cell.charAt(i);
            char blurred = Character.isDigit(c) ? '9' : Character.isLetter(c) ? 'a' : c;
            if (shape.isEmpty() || shape.charAt(shape.length() - 1) != blurred) {
                shape.append(blurred);
            }
        }
        return shape.toString();
    }

    Kind usual(int column) {
        return usual.computeIfAbsent(
                column,
                unused -> mostCommon(
                        body().stream().map(row -> kind(row, column)).filter(kind -> kind != Kind.EMPTY), Kind.EMPTY));
    }

    /** Returns the columns whose usual values are at least this much like a time. */
    IntStream columnsOf(Kind least) {
        return IntStream.range(0, Math.min(width, COLUMNS_JUDGED))
                .filter(column -> usual(column).compareTo(least) >= 0);
    }

    /** Returns whether the row has a time where the others have one or, with no such column, numbers where they do. */
    boolean isEvent(Row row) {
        if (columnsOf(Kind.TIME).findAny().isPresent()) {
            return columnsOf(Kind.TIME).anyMatch(column -> kind(row, column) == Kind.TIME);
        }
        return columnsOf(Kind.NUMBER).findAny().isPresent()
                && columnsOf(Kind.NUMBER).allMatch(column -> kind(row, column).compareTo(Kind.NUMBER) >= 0);
    }

    /** Counts the cells with no trace of another dialect. A comma is no such trace, as numbers and dates have them. */
    long cleanCells() {
        return rows.stream()
                .flatMap(row -> row.cells().stream())
                .filter(cell -> cell.chars().noneMatch(c -> "\";\t|".indexOf(c) >= 0))
                .count();
    }
}

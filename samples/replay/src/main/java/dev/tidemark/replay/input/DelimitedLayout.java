package dev.tidemark.replay.input;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** CSV and its kin. The header is the row, under any separator, that best fits the wanted names and the next row. */
record DelimitedLayout(Dialect dialect, long headerLine, List<String> header, List<Integer> wanted) implements Layout {
    private static final String SEPARATORS = ",;\t|";
    private static final int ROWS_TO_SEARCH = 100;

    /** The separator, and whether spaces stand before quotes, which takes a slower parser. */
    record Dialect(char separator, boolean padded) {
        @SuppressWarnings("removal") // TSV does not escape quotes, and a cell like "Hi" she said must not end the run.
        CsvReader.CsvReaderBuilder reader() {
            return CsvReader.builder()
                    .fieldSeparator(separator)
                    .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                    .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                    .allowExtraCharsAfterClosingQuote(!padded)
                    .trimWhitespacesAroundQuotes(padded)
                    .maxBufferSize(2 * DecodedText.LONGEST_LINE);
        }
    }

    private record Candidate(Dialect dialect, long line, List<String> cells, long matches, long width) {}

    static DelimitedLayout find(String start, List<String> names) {
        List<Candidate> candidates = new ArrayList<>();
        for (int i = 0; i < SEPARATORS.length(); i++) {
            char separator = SEPARATORS.charAt(i);
            boolean padded = start.contains(separator + " \"") && !start.contains(separator + "\"");
            candidates.addAll(candidates(new Dialect(separator, padded), start, names));
        }
        Candidate best = candidates.stream()
                .max(Comparator.comparingLong(Candidate::matches)
                        .thenComparingLong(Candidate::width)
                        .thenComparingLong(candidate -> -candidate.line()))
                .orElseThrow(() -> new Refusal("The file has no header. Its first row must name the columns."));
        List<Integer> wanted = names.stream()
                .map(name -> ColumnNames.indexOf(name, best.cells()))
                .toList();
        return new DelimitedLayout(best.dialect(), best.line(), best.cells(), wanted);
    }

    private static List<Candidate> candidates(Dialect dialect, String start, List<String> names) {
        List<CsvRecord> rows = new ArrayList<>();
        try (CsvReader<CsvRecord> reader =
                dialect.reader().allowUnclosedQuote(true).ofCsvRecord(start)) {
            reader.stream()
                    .filter(row -> !isBlank(row, 0))
                    .limit(ROWS_TO_SEARCH)
                    .forEach(rows::add);
        } catch (CsvParseException | IOException e) {
            // Another separator fits better, or the rows so far have to do.
        }
        List<Candidate> candidates = new ArrayList<>();
        for (int i = 0; i < rows.size(); i++) {
            CsvRecord row = rows.get(i);
            List<String> cells = row.getFields().stream().map(ColumnNames::trim).toList();
            long matches = names.stream()
                    .filter(name -> !ColumnNames.matches(name, cells).isEmpty())
                    .count();
            // A title has fewer filled cells than a header, and data has more that start with a digit.
            long words = cells.stream()
                    .filter(cell -> !cell.isEmpty() && !Character.isDigit(cell.charAt(0)))
                    .count();
            long width =
                    Math.min(words, rows.get(Math.min(i + 1, rows.size() - 1)).getFieldCount());
            candidates.add(new Candidate(dialect, row.getStartingLineNumber(), cells, matches, width));
        }
        return candidates;
    }

    private static boolean isBlank(CsvRecord row, int from) {
        for (int i = from; i < row.getFieldCount(); i++) {
            if (!ColumnNames.trim(row.getField(i)).isEmpty()) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean hasDecimalPoint() {
        return dialect.separator() == ',';
    }

    @Override
    public void read(BufferedReader text, Rows rows, Consumer<String> notes) throws IOException {
        Problems swallowing = new Problems();
        CsvRecord previous = null;
        try (CsvReader<CsvRecord> reader =
                dialect.reader().allowUnclosedQuote(false).ofCsvRecord(text)) {
            for (CsvRecord row : reader) {
                checkSpan(previous, row.getStartingLineNumber(), swallowing);
                previous = row;
                if (row.getStartingLineNumber() > headerLine && !isBlank(row, 0) && !repeatsHeader(row)) {
                    deliver(row, rows);
                }
            }
            checkSpan(previous, Long.MAX_VALUE, swallowing);
        } catch (CsvParseException e) {
            if (e.getCause() instanceof Refusal refusal) {
                throw refusal;
            }
            throw new Refusal("The row after line " + (previous == null ? 0 : previous.getStartingLineNumber())
                    + " has a quote that is not closed, or too many cells to read.");
        }
        if (swallowing.count() > 0) {
            notes.accept("A quote that is not closed may have swallowed rows" + swallowing.listed());
        }
    }

    /** A line break inside quotes is legal, but one that a whole row follows is more likely a stray quote. */
    private void checkSpan(@Nullable CsvRecord row, long nextLine, Problems swallowing) {
        if (row == null || nextLine == row.getStartingLineNumber() + 1) {
            return;
        }
        for (String cell : row.getFields()) {
            if (cell.lines().skip(1).anyMatch(this::looksLikeRow)) {
                swallowing.add(
                        row.getStartingLineNumber(),
                        "one cell spans " + cell.lines().count() + " lines");
            }
        }
    }

    private boolean looksLikeRow(String line) {
        return line.chars().filter(c -> c == dialect.separator()).count() >= header.size() - 1;
    }

    /** Files that were joined have a header each. */
    private boolean repeatsHeader(CsvRecord row) {
        for (int index : wanted) {
            if (!cell(row, index).equals(header.get(index))) {
                return false;
            }
        }
        return true;
    }

    private void deliver(CsvRecord row, Rows rows) {
        if (!isBlank(row, header.size())) {
            // A separator inside an unquoted cell moves the others, so none can be trusted.
            rows.unreadable(
                    row.getStartingLineNumber(), row.getFieldCount() + " cells, but the header has " + header.size());
            return;
        }
        List<String> cells = new ArrayList<>(wanted.size());
        for (int index : wanted) {
            cells.add(cell(row, index));
        }
        rows.row(row.getStartingLineNumber(), cells);
    }

    private static String cell(CsvRecord row, int index) {
        return index < row.getFieldCount() ? ColumnNames.trim(row.getField(index)) : "";
    }
}

package dev.tidemark.replay.input;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * CSV and its kin, as {@link HeaderSearch} found it.
 *
 * @param width the number of cells that a row should have
 * @param wanted the index of each wanted column
 * @param assumed what the search had to assume
 */
record DelimitedLayout(
        Dialect dialect,
        Sample.@Nullable Row header,
        int width,
        List<Integer> wanted,
        List<String> names,
        Map<String, String> examples,
        List<String> assumed)
        implements Layout {

    static DelimitedLayout of(
            Sample sample, Sample.@Nullable Row header, List<String> all, List<Integer> wanted, List<String> assumed) {
        Map<String, String> examples = new LinkedHashMap<>();
        Sample.Row typical = sample.body().get(0);
        for (int i = 0; i < all.size(); i++) {
            examples.putIfAbsent(all.get(i), typical.cell(i));
        }
        List<String> names = wanted.stream().map(all::get).toList();
        int width = header == null ? sample.width : all.size();
        return new DelimitedLayout(sample.dialect, header, width, wanted, names, examples, assumed);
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
        assumed.forEach(notes);
        Problems swallowing = new Problems();
        Problems wide = new Problems();
        CsvRecord previous = null;
        try (CsvReader<CsvRecord> reader =
                dialect.reader().allowUnclosedQuote(false).ofCsvRecord(text)) {
            for (CsvRecord row : reader) {
                checkSpan(previous, row.getStartingLineNumber(), swallowing);
                previous = row;
                if (!isBlank(row, 0) && !isHeading(row)) {
                    deliver(row, rows, wide);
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
        if (wide.count() > 0) {
            notes.accept("Most rows have " + Printable.count(width, "cell") + ". Those with more were read too, but"
                    + " their columns may have moved" + wide.listed());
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
        return line.chars().filter(c -> c == dialect.separator()).count() >= width - 1;
    }

    /** Takes in titles, the header, and the same header again, as files that were joined have it. */
    private boolean isHeading(CsvRecord row) {
        if (header == null) {
            return false;
        }
        if (row.getStartingLineNumber() <= header.line()) {
            return true;
        }
        for (int i = 0; i < header.cells().size(); i++) {
            if (!cell(row, i).equals(header.cell(i))) {
                return false;
            }
        }
        return true;
    }

    private void deliver(CsvRecord row, Rows rows, Problems wide) {
        if (!isBlank(row, width)) {
            String count = row.getFieldCount() + " cells";
            if (header != null) {
                // A separator inside an unquoted cell moves the others, so none can be trusted.
                rows.unreadable(row.getStartingLineNumber(), count + ", but the header has " + width);
                return;
            }
            wide.add(row.getStartingLineNumber(), count);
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

package dev.tidemark.replay.input;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.util.ArrayList;
import java.util.List;

/** The separator, and whether spaces stand before quotes, which takes a slower parser. */
record Dialect(char separator, boolean padded) {
    /** Returns those that a file with this start may have, the most usual first. */
    static List<Dialect> possible(String start) {
        List<Dialect> dialects = new ArrayList<>();
        for (char separator : new char[] {',', ';', '\t', '|'}) {
            dialects.add(
                    new Dialect(separator, start.contains(separator + " \"") && !start.contains(separator + "\"")));
        }
        // Spaces are everywhere, so they separate only where the header shows it, as that of R's write.table does.
        if (start.lines().limit(1).anyMatch(line -> line.matches("\"[^\"]*\" \".*\""))) {
            dialects.add(new Dialect(' ', false));
        }
        return dialects;
    }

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

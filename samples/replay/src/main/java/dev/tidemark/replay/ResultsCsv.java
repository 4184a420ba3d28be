package dev.tidemark.replay;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.tidemark.window.WindowResult;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Writes the file that {@code --results} names, or nothing without that option. */
final class ResultsCsv implements Consumer<WindowResult<String, Totals>>, Closeable {
    /**
     * Where a spreadsheet would start a formula: at the start of a cell and, where cells are split at semicolons or
     * tabs, after those too.
     */
    private static final Pattern FORMULA_START = Pattern.compile("(?:^|(?<=[;\\t\\r\\n]))(?=[\\s\"]*[-=+@＝＋－＠])");

    private final Options options;
    private final CsvWriter csv;

    ResultsCsv(Options options) throws IOException {
        this.options = options;
        csv = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .quoteStrategy(new QuoteStrategy() {
                    @Override
                    public boolean quoteValue(int line, int field, String value) {
                        return options.key != null && field == 0 && line > 1;
                    }
                })
                .build(options.results == null ? Writer.nullWriter() : Files.newBufferedWriter(options.results));
        write("key", "start", "end", "count", "sum");
    }

    @Override
    public void accept(WindowResult<String, Totals> result) {
        if (options.results != null) {
            write(
                    FORMULA_START.matcher(result.key()).replaceAll("'"),
                    Instant.ofEpochMilli(result.start()).toString(),
                    Instant.ofEpochMilli(result.end()).toString(),
                    Long.toString(result.value().count),
                    result.value().sumText());
        }
    }

    private void write(String key, String start, String end, String count, String sum) {
        List<String> cells = List.of(key, start, end, count, sum);
        csv.writeRecord(cells.subList(options.key == null ? 1 : 0, options.sum == null ? 4 : 5));
    }

    @Override
    public void close() throws IOException {
        csv.close();
    }
}

package dev.tidemark.replay.input;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Where the wanted columns are in a file. */
sealed interface Layout permits AccessLogLayout, DelimitedLayout, JsonLinesLayout, JsonDocumentLayout {
    /** Reads the whole text. What is odd about it, but no bad row, goes to {@code notes}. */
    void read(BufferedReader text, Rows rows, Consumer<String> notes) throws IOException;

    /** Returns whether the format itself says that 1.234 has a decimal point. */
    boolean hasDecimalPoint();

    /** Returns what the file calls each wanted column. */
    List<String> names();

    /** Returns an early value of each column, wanted or not, under the name that an option would give it. */
    Map<String, String> examples();
}

package dev.tidemark.replay.input;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.function.Consumer;

/** Where the wanted columns are in a file, as its start shows. */
sealed interface Layout permits DelimitedLayout, JsonLinesLayout {
    /** Reads the whole text. What is odd about it, but no bad row, goes to {@code notes}. */
    void read(BufferedReader text, Rows rows, Consumer<String> notes) throws IOException;

    /** Returns whether the format itself says that 1.234 has a decimal point. */
    boolean hasDecimalPoint();
}

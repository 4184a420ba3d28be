package dev.tidemark.replay.input;

import java.util.List;

/** Receives the rows of a file in their order. Lines count from 1, and blank rows are left out. */
public interface Rows {
    /** Takes the cells of the columns that were asked for, trimmed. A missing one is empty. */
    void row(long line, List<String> cells);

    /** Takes a row that cannot be split into its columns. */
    void unreadable(long line, String problem);
}

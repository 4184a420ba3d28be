package dev.tidemark.replay.input;

import java.util.List;

/** Receives the rows of a file in their order, each with its {@link Place}. Blank rows are left out. */
public interface Rows {
    /** Takes the cells of the columns that were asked for, trimmed. A missing one is empty. */
    void row(long place, List<String> cells);

    /** Takes a row that cannot be split into its columns. */
    void unreadable(long place, String problem);
}

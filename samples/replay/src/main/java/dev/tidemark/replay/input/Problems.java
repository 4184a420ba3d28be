package dev.tidemark.replay.input;

import java.util.ArrayList;
import java.util.List;

/** Counts the rows that have one kind of problem, and keeps the first few to show. */
public final class Problems {
    private static final int SHOWN = 5;

    private final List<String> first = new ArrayList<>();
    private long count;

    /** Counts the row at this {@link Place}. */
    public void add(long place, String problem) {
        if (count++ < SHOWN) {
            first.add("\n  " + Place.name(place) + ": " + Printable.of(problem));
        }
    }

    /** Returns the number of rows. */
    public long count() {
        return count;
    }

    /** Returns a colon and a line for each of the first rows, to follow a heading. */
    public String listed() {
        return (count > SHOWN ? "; the first " + SHOWN + ":" : ":") + String.join("", first);
    }
}

package dev.tidemark.replay.input;

/**
 * Where a row is in its file, as one number, since every row has one: a line, counted from 1, or below zero the count
 * of a JSON object that shares its line with others.
 */
public final class Place {
    private Place() {}

    static long ofObject(long count) {
        return -count;
    }

    /** Returns "line 5" or "object 5". */
    public static String name(long place) {
        return place < 0 ? "object " + -place : "line " + place;
    }

    /** Quotes a value, and says where it stands. */
    public static String of(String value, long place) {
        return Printable.quoted(value) + (place < 0 ? " in " : " on ") + name(place);
    }
}

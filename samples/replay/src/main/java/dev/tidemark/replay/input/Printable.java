package dev.tidemark.replay.input;

import java.util.Locale;

/** Makes users' text safe for a terminal, where control characters would be commands. */
public final class Printable {
    private static final int SHOWN_LENGTH = 48;

    private Printable() {}

    /** Shows control and invisible characters as escapes. */
    public static String of(String text) {
        StringBuilder shown = new StringBuilder();
        text.codePoints().forEach(c -> {
            switch (Character.getType(c)) {
                case Character.CONTROL, Character.FORMAT, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR ->
                    shown.append(String.format(Locale.ROOT, "\\u%04x", c));
                default -> shown.appendCodePoint(c);
            }
        });
        return shown.toString();
    }

    /** Shortens a value and puts it in quotes. */
    public static String quoted(String text) {
        boolean cut = text.codePointCount(0, text.length()) > SHOWN_LENGTH;
        return '"' + of(cut ? text.substring(0, text.offsetByCodePoints(0, SHOWN_LENGTH)) + "..." : text) + '"';
    }

    /** Writes a count with separators, whatever the default locale. */
    public static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    /** Writes a count with its noun, which takes an s in the plural. */
    public static String count(long count, String noun) {
        return count(count) + " " + noun + (count == 1 ? "" : "s");
    }
}

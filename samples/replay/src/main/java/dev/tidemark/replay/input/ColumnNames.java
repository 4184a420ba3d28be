package dev.tidemark.replay.input;

import dev.tidemark.processor.time.NearestName;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the column that a user means. An exact name wins; failing that, letter case and spacing do not matter. */
final class ColumnNames {
    private static final int LISTED = 100;
    private static final int LONGEST_NAME = 200;
    private static final int LONGEST_LINE = 80;
    private static final Pattern SPACING = Pattern.compile("[\\s_#-]");
    private static final List<UnaryOperator<String>> STRICT_TO_LOOSE =
            List.of(ColumnNames::trim, ColumnNames::folded, ColumnNames::loose);

    private ColumnNames() {}

    /** Removes white space from both ends, the no-break kind of spreadsheets too. */
    static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (end > start && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    /** DOS ends a file with Ctrl-Z, and a writer that crashed leaves zeros. */
    private static boolean isSpace(char c) {
        return (c <= ' ' || c > '~')
                && (Character.isWhitespace(c) || Character.isSpaceChar(c) || "\0\032\u200B".indexOf(c) >= 0);
    }

    private static String folded(String name) {
        return Normalizer.normalize(trim(name), Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    }

    /** Returns what is left of a name when all that does not matter is gone. */
    static String loose(String name) {
        return SPACING.matcher(folded(name)).replaceAll("");
    }

    static List<Integer> matches(String wanted, List<String> columns) {
        for (UnaryOperator<String> form : STRICT_TO_LOOSE) {
            String sought = form.apply(wanted);
            List<Integer> found = IntStream.range(0, columns.size())
                    .filter(i -> form.apply(columns.get(i)).equals(sought))
                    .boxed()
                    .toList();
            if (!found.isEmpty()) {
                return found;
            }
        }
        return List.of();
    }

    /** As {@link #indexOf}, but a number that is no column's name counts the columns from 1. */
    static int indexOrNumber(String wanted, List<String> columns) {
        boolean counts = wanted.matches("[1-9]\\d{0,5}")
                && Integer.parseInt(wanted) <= columns.size()
                && matches(wanted, columns).isEmpty();
        return counts ? Integer.parseInt(wanted) - 1 : indexOf(wanted, columns);
    }

    static int indexOf(String wanted, List<String> columns) {
        List<Integer> found = matches(wanted, columns);
        if (found.size() > 1) {
            throw new Refusal("Several columns are called " + Printable.quoted(wanted) + ":"
                    + listed(found.stream().map(columns::get).toList()) + "\nGive the exact name, or rename one.");
        }
        if (found.isEmpty()) {
            String nearest = NearestName.of(wanted, columns)
                    .map(name -> " Did you mean " + Printable.quoted(name) + "?")
                    .orElse("");
            throw new Refusal("There is no column " + Printable.quoted(wanted) + "." + nearest + "\nThe columns are:"
                    + listed(columns));
        }
        return found.get(0);
    }

    /** Lists on one line if that is short, and else one name on each. */
    static String listed(List<String> columns) {
        List<String> names = columns.stream()
                .limit(LISTED)
                .map(name -> name.length() > LONGEST_NAME ? Printable.quoted(name) : '"' + Printable.of(name) + '"')
                .toList();
        String rest = columns.size() > LISTED ? " and " + Printable.count(columns.size() - LISTED) + " more" : "";
        String line = " " + String.join(", ", names);
        return (line.length() <= LONGEST_LINE ? line : "\n  " + String.join("\n  ", names)) + rest;
    }
}

package dev.tidemark.replay.input;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A web server's access log, in the common or the combined format. It has no header, so the names are given here. A
 * virtual host before the fields, and anything after them, is passed over.
 */
record AccessLogLayout(List<String> names, Map<String, String> examples) implements Layout {
    /** The fields in their order, and then two parts of the request. Each is a group of {@link #LINE}. */
    private static final List<String> COLUMNS = List.of(
            "host", "ident", "user", "time", "request", "status", "bytes", "referer", "agent", "method", "path");

    /** A quote inside a field has a backslash before it. */
    private static final String IN_QUOTES = "(?:[^\"\\\\]++|\\\\.)*+";

    private static final Pattern LINE = Pattern.compile("(?s)(?:[\\w.-]++:\\d++ )?"
            + "(?<host>[^\\s\",;|]++) (?<ident>\\S++) (?<user>[^\\[]+) \\[(?<time>[^]]++)] "
            + "\"(?=(?<method>[A-Z-]++) (?<path>(?:[^\\s?\"\\\\]++|\\\\.)++)|)(?<request>" + IN_QUOTES + ")\" "
            + "(?<status>\\d{3}|-) (?<bytes>\\d++|-)(?!\\S)"
            + "(?: \"(?<referer>" + IN_QUOTES + ")\"(?: \"(?<agent>" + IN_QUOTES + ")\")?)?");

    /** Looks past a few other lines, such as a title or the cut end of an earlier line. */
    static Optional<Layout> find(String start, Wanted wanted) {
        return start.lines()
                .map(ColumnNames::trim)
                .filter(line -> !line.isEmpty())
                .limit(5)
                .map(LINE::matcher)
                .filter(Matcher::lookingAt)
                .findFirst()
                .map(line -> of(line, wanted));
    }

    private static Layout of(Matcher firstLine, Wanted wanted) {
        Map<String, String> examples = new LinkedHashMap<>();
        COLUMNS.forEach(name -> examples.put(name, cell(firstLine, name)));
        List<String> names = wanted.columns().stream()
                .map(name -> COLUMNS.get(ColumnNames.indexOrNumber(name, COLUMNS)))
                .toList();
        return new AccessLogLayout(names, examples);
    }

    /** A reply without a body has a dash for its bytes. */
    private static String cell(Matcher line, String name) {
        String cell = ColumnNames.trim(Objects.requireNonNullElse(line.group(name), ""));
        return name.equals("bytes") && cell.equals("-") ? "0" : cell;
    }

    @Override
    public boolean hasDecimalPoint() {
        return true;
    }

    @Override
    public void read(BufferedReader text, Rows rows, Consumer<String> notes) throws IOException {
        long number = 0;
        for (String line = text.readLine(); line != null; line = text.readLine()) {
            number++;
            String trimmed = ColumnNames.trim(line);
            Matcher fields = LINE.matcher(trimmed);
            if (fields.lookingAt()) {
                rows.row(number, names.stream().map(name -> cell(fields, name)).toList());
            } else if (!trimmed.isEmpty()) {
                rows.unreadable(number, Printable.quoted(line) + " is not a line of an access log");
            }
        }
    }
}

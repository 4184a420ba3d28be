package dev.tidemark.replay.input;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** One JSON object on each line. A nested member is named by its path, with dots. Arrays are passed over. */
record JsonLinesLayout(List<String> paths) implements Layout {
    private static final JsonFactory JSON = JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            // Python writes NaN, and people leave commas and comments. None makes the time less certain.
            .enable(
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .build();

    /** Looks past a few lines that are no JSON, such as a comment or the cut end of an earlier line. */
    static boolean fits(String start) {
        return start.lines()
                .map(ColumnNames::trim)
                .filter(line -> !line.isEmpty())
                .limit(5)
                .anyMatch(line -> line.matches("(?s)\\{\\s*(\".*|\\}?)|\\[\\s*(\\{.*)?"));
    }

    static JsonLinesLayout find(String start, List<String> names) {
        Set<String> seen = new LinkedHashSet<>();
        start.lines().forEach(line -> members(line, (path, value) -> seen.add(path)));
        if (seen.isEmpty() || start.stripLeading().startsWith("[")) {
            throw new Refusal("The file is JSON, but not JSON Lines, which has one whole object on each line."
                    + " To convert it: jq -c '.[]' for an array, jq -c . for objects that span lines.");
        }
        List<String> columns = List.copyOf(seen);
        return new JsonLinesLayout(names.stream()
                .map(name -> columns.get(ColumnNames.indexOf(name, columns)))
                .toList());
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
            if (ColumnNames.trim(line).isEmpty() || line.startsWith("//") || line.startsWith("#")) {
                continue;
            }
            String[] cells = new String[paths.size()];
            Arrays.fill(cells, "");
            boolean whole = members(line, (path, value) -> {
                for (int i = 0; i < cells.length; i++) {
                    if (paths.get(i).equals(path)) {
                        cells[i] = ColumnNames.trim(value);
                    }
                }
            });
            if (whole) {
                rows.row(number, Arrays.asList(cells));
            } else {
                rows.unreadable(number, Printable.quoted(line) + " is not one JSON object");
            }
        }
    }

    /** Gives each path with its value as written, and returns whether the line was one whole object. */
    private static boolean members(String line, BiConsumer<String, String> sink) {
        try (JsonParser parser = JSON.createParser(ColumnNames.trim(line))) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                return false;
            }
            readObject(parser, "", sink);
            return parser.nextToken() == null;
        } catch (IOException e) {
            return false;
        }
    }

    private static void readObject(JsonParser parser, String prefix, BiConsumer<String, String> sink)
            throws IOException {
        if (prefix.length() > 4096) {
            throw new JsonParseException(parser, "The path is too long");
        }
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String path = prefix + parser.currentName();
            switch (parser.nextToken()) {
                case START_OBJECT -> readObject(parser, path + ".", sink);
                case START_ARRAY -> parser.skipChildren();
                case VALUE_NULL -> sink.accept(path, "");
                default -> sink.accept(path, parser.getText());
            }
        }
    }
}

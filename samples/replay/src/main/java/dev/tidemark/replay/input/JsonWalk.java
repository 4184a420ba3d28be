package dev.tidemark.replay.input;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;

/**
 * Goes through JSON as it streams by, and names each member by its path, with dots. A string is held in memory only if
 * a subclass asks for its text.
 */
abstract class JsonWalk {
    static final JsonFactory JSON = JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(DecodedText.LONGEST_LINE)
                    .build())
            // Python writes NaN, and people leave commas and comments. None makes the time less certain.
            .enable(
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_YAML_COMMENTS)
            .build();

    private static final int LONGEST_PATH = 4096;

    /** Takes a member that is no object and no array. The parser stands on its value. */
    abstract void scalar(String path, JsonParser parser) throws IOException;

    /** Takes a member that is an array, and leaves the parser on its end. */
    void array(String path, JsonParser parser) throws IOException {
        parser.skipChildren();
    }

    /** Goes through the object at whose start the parser stands. */
    final void object(String path, JsonParser parser) throws IOException {
        if (path.length() > LONGEST_PATH) {
            throw new JsonParseException(parser, "The path is too long");
        }
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String member = join(path, parser.currentName());
            switch (parser.nextToken()) {
                case START_OBJECT -> object(member, parser);
                case START_ARRAY -> array(member, parser);
                default -> scalar(member, parser);
            }
        }
    }

    /** Goes through a line, or a string with JSON inside, and returns whether it was one whole object. */
    final boolean object(String path, String text) {
        String trimmed = ColumnNames.trim(text);
        if (!trimmed.startsWith("{") && !trimmed.startsWith("/")) {
            return false;
        }
        try (JsonParser parser = JSON.createParser(trimmed)) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                return false;
            }
            object(path, parser);
            return parser.nextToken() == null;
        } catch (IOException e) {
            return false;
        }
    }

    /**
     * Moves to the next element, and returns false if there is none. Arrays in arrays are flattened, as pages of results
     * are. The {@code depth} is that of the array, or 0 for the values of the whole text.
     */
    static boolean nextElement(JsonParser parser, int depth) throws IOException {
        for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
            if (token != JsonToken.START_ARRAY && token != JsonToken.END_ARRAY) {
                return true;
            }
            if (depth(parser) < depth) {
                return false;
            }
        }
        return false;
    }

    static int depth(JsonParser parser) {
        return parser.getParsingContext().getNestingDepth();
    }

    static String join(String path, String member) {
        return path.isEmpty() ? member : path + "." + member;
    }

    /** Returns whether {@code inner} lies somewhere below {@code path}. */
    static boolean leadsTo(String path, String inner) {
        return inner.startsWith(path) && inner.startsWith(".", path.length());
    }

    static String text(JsonParser parser) throws IOException {
        return parser.currentToken() == JsonToken.VALUE_NULL ? "" : ColumnNames.trim(parser.getText());
    }

    /** Jackson has an exception for this, but does not throw it in every place. */
    static boolean isCutShort(JsonProcessingException problem) {
        return String.valueOf(problem.getOriginalMessage()).startsWith("Unexpected end-of-input");
    }
}

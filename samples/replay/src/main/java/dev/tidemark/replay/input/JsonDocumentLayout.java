package dev.tidemark.replay.input;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * JSON whose line breaks mean nothing: one value or several, streamed an event at a time.
 *
 * @param array the path of the array whose elements are the events
 * @param sharesLines whether a line's number would not tell events apart
 * @param names the paths of the wanted members inside an event
 */
record JsonDocumentLayout(String array, boolean sharesLines, List<String> names, Map<String, String> examples)
        implements Layout {

    /** Nothing shows where sound JSON starts again after a fault, so the rest could only be dropped. */
    static void refuseUnlessCutShort(JsonProcessingException problem) {
        if (problem instanceof StreamConstraintsException) {
            throw new Refusal("The JSON is nested too deeply, or has a name or a wanted value that is too long: "
                    + Printable.of(String.valueOf(problem.getOriginalMessage()).replaceFirst(", from `.*`", "")) + ".");
        }
        if (!JsonWalk.isCutShort(problem)) {
            JsonLocation at = problem.getLocation();
            String where = at == null ? "" : " on line " + at.getLineNr() + ", at character " + at.getColumnNr();
            String cause = String.valueOf(problem.getOriginalMessage()).replaceFirst("(?s)( \\(for |: enable ).*", "");
            throw new Refusal("The JSON is damaged" + where + ": " + Printable.of(cause)
                    + ".\nMend it there, or export it again.");
        }
    }

    @Override
    public boolean hasDecimalPoint() {
        return true;
    }

    @Override
    public void read(BufferedReader text, Rows rows, Consumer<String> notes) throws IOException {
        if (!array.equals(JsonOutline.TOP)) {
            notes.accept("The events are the objects in the array " + Printable.quoted(array) + ".");
        }
        try (JsonParser parser = JsonWalk.JSON.createParser(text)) {
            new Descent(rows).elements(JsonOutline.TOP, parser);
        } catch (JsonProcessingException e) {
            refuseUnlessCutShort(e);
            notes.accept("The file ends in the middle of its JSON. The events that are whole were read.");
        }
    }

    /** Goes down to the array, and passes over all else. */
    private final class Descent extends JsonWalk {
        private final Rows rows;
        private String within = JsonOutline.TOP;
        private long count;

        Descent(Rows rows) {
            this.rows = rows;
        }

        @Override
        void scalar(String path, JsonParser parser) {}

        @Override
        void array(String path, JsonParser parser) throws IOException {
            String whole = join(within, path);
            if (whole.equals(array) || leadsTo(whole, array)) {
                elements(whole, parser);
            } else {
                parser.skipChildren();
            }
        }

        void elements(String path, JsonParser parser) throws IOException {
            String outer = within;
            within = path;
            for (int depth = depth(parser); nextElement(parser, depth); ) {
                if (path.equals(array)) {
                    event(parser);
                } else if (parser.currentToken() == JsonToken.START_OBJECT) {
                    object("", parser);
                }
            }
            within = outer;
        }

        private void event(JsonParser parser) throws IOException {
            long place = sharesLines
                    ? Place.ofObject(++count)
                    : parser.currentTokenLocation().getLineNr();
            if (parser.currentToken() == JsonToken.START_OBJECT) {
                JsonCells event = new JsonCells(names);
                event.object("", parser);
                rows.row(place, event.cells());
            } else {
                rows.unreadable(place, "a lone value stands where an object should");
            }
        }
    }
}

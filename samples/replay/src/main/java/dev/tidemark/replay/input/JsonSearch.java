package dev.tidemark.replay.input;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** Finds the events in JSON: one on each line, or the elements of an array, wherever in the text that lies. */
final class JsonSearch {
    private static final Pattern OPENING = Pattern.compile("(?s)\\{\\s*(\".*|\\}?)|\\[\\s*([\\[{].*|\\]?)");

    private JsonSearch() {}

    /** Looks past a few lines that are no JSON, such as a comment or the cut end of an earlier line. */
    static boolean fits(String start) {
        return start.lines()
                .map(ColumnNames::trim)
                .filter(line -> !line.isEmpty())
                .limit(5)
                .anyMatch(line -> OPENING.matcher(line).matches());
    }

    static Layout find(String start, Wanted wanted, EventFile.Text whole) throws IOException {
        JsonOutline lines = new JsonOutline(wanted);
        long others = start.lines()
                .filter(line -> !JsonLinesLayout.isBlank(line) && !lines.line(line))
                .count();
        // Where lines break inside a value, some can be whole objects by chance.
        boolean byLines = lines.top().objects > 0 && (others == 0 || !startsWithLongValue(start));
        if (byLines && wanted.array() == null && arrayOf(lines, wanted).equals(JsonOutline.TOP)) {
            return new JsonLinesLayout(paths(lines.top(), wanted), lines.top().members);
        }
        JsonOutline outline = new JsonOutline(wanted);
        try (JsonParser parser = JsonWalk.JSON.createParser(start)) {
            outline.document(parser, true);
        } catch (JsonProcessingException e) {
            // The start ends anywhere. A real fault shows again below.
        }
        // A second array that could be meant may follow a first of any length.
        whole.read(text -> {
            try (JsonParser parser = JsonWalk.JSON.createParser(text)) {
                outline.document(parser, false);
            } catch (JsonProcessingException e) {
                JsonDocumentLayout.refuseUnlessCutShort(e);
            }
        });
        String array = arrayOf(outline, wanted);
        JsonOutline.Group events = outline.group(array);
        return new JsonDocumentLayout(array, events.sharesLines, paths(events, wanted), events.members);
    }

    /** Returns whether the text opens with an array, or with an object that goes on soundly beyond its line. */
    private static boolean startsWithLongValue(String start) throws IOException {
        try (JsonParser parser = JsonWalk.JSON.createParser(start)) {
            parser.nextToken();
            boolean array = parser.isExpectedStartArrayToken();
            int line = parser.currentTokenLocation().getLineNr();
            if (array) {
                parser.nextToken();
                return true;
            }
            parser.skipChildren();
            return parser.currentTokenLocation().getLineNr() > line;
        } catch (JsonProcessingException e) {
            return JsonWalk.isCutShort(e);
        }
    }

    /** Returns the path of the objects that are the events. If none have the time, it is that of the most objects. */
    private static String arrayOf(JsonOutline outline, Wanted wanted) {
        List<String> all = outline.groups.keySet().stream()
                .filter(path -> !outline.group(path).members.isEmpty())
                .toList();
        if (all.isEmpty()) {
            throw new Refusal("The file is JSON, but has no objects with members. Each event must be an object.");
        }
        if (wanted.array() != null) {
            return named(wanted.array(), all);
        }
        List<String> timed = all.stream()
                .filter(path -> !ColumnNames.matches(
                                wanted.time(), outline.group(path).names())
                        .isEmpty())
                .toList();
        if (timed.contains(JsonOutline.TOP) && (timed.size() == 1 || outline.top().objects > 1)) {
            return JsonOutline.TOP;
        }
        // A lone outer object is a wrapper, whatever its members. What lies inside an event is a part of it.
        List<String> outermost = timed.stream()
                .filter(path -> !path.equals(JsonOutline.TOP))
                .filter(path -> timed.stream().noneMatch(outer -> JsonWalk.leadsTo(outer, path)))
                .toList();
        if (outermost.size() > 1) {
            throw new Refusal("Several arrays have objects with " + Printable.quoted(wanted.time()) + ":"
                    + ColumnNames.listed(outermost) + "\nName the one with the events, such as --array "
                    + Printable.of(outermost.get(0)) + ".");
        }
        if (outermost.size() == 1) {
            return outermost.get(0);
        }
        return outline.top().objects > 1 && all.contains(JsonOutline.TOP)
                ? JsonOutline.TOP
                : all.stream()
                        .max(Comparator.comparingLong(path -> outline.group(path).objects))
                        .orElseThrow();
    }

    private static String named(String array, List<String> all) {
        List<String> shown = all.stream()
                .map(path -> path.equals(JsonOutline.TOP) ? "." : path)
                .toList();
        List<Integer> found = ColumnNames.matches(array, shown);
        if (found.size() != 1) {
            throw new Refusal("There is no array of objects " + Printable.quoted(array)
                    + ". With \".\" for the outermost objects, --array may be:" + ColumnNames.listed(shown));
        }
        return all.get(found.get(0));
    }

    private static List<String> paths(JsonOutline.Group events, Wanted wanted) {
        List<String> members = events.names();
        return wanted.columns().stream()
                .map(name -> members.get(ColumnNames.indexOf(name, members)))
                .toList();
    }
}

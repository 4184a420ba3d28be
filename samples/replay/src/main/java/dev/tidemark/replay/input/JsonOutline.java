package dev.tidemark.replay.input;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Learns which arrays of objects a JSON text has, and which members those objects have. Its memory is bounded. */
final class JsonOutline extends JsonWalk {
    /** The path of the outermost objects, whether or not brackets stand around them. */
    static final String TOP = "";

    /** Objects that are maps have new names without end. Past this many, only the wanted ones are kept. */
    private static final int MOST_MEMBERS = 5000;

    private static final int LONGEST_EXAMPLE = 64;

    /** The objects under one path. */
    static final class Group {
        /** The first value of each member. */
        final Map<String, String> members = new LinkedHashMap<>();

        long objects;
        boolean sharesLines;
        private int lastLine;

        List<String> names() {
            return List.copyOf(members.keySet());
        }
    }

    final Map<String, Group> groups = new LinkedHashMap<>();

    private final List<String> wanted;
    private String groupPath = TOP;
    private Group group = new Group();
    private boolean readsValues = true;
    private boolean inString;
    private int kept;

    JsonOutline(Wanted wanted) {
        this.wanted = wanted.columns().stream().map(ColumnNames::loose).toList();
        groups.put(TOP, group);
    }

    Group top() {
        return group(TOP);
    }

    /** Returns the objects under a path. They enter {@link #groups} with their first member. */
    Group group(String path) {
        Group known = groups.get(path);
        return known == null ? new Group() : known;
    }

    /** Takes a line of JSON Lines, and returns whether it is one whole object. */
    boolean line(String line) {
        boolean whole = object("", line);
        if (whole) {
            top().objects++;
        }
        return whole;
    }

    /** Takes a text from its beginning. Unless it is known to be short, only strings on a wanted path are read. */
    void document(JsonParser parser, boolean isShort) throws IOException {
        readsValues = isShort;
        for (Group known : groups.values()) {
            known.objects = 0;
            known.lastLine = 0;
        }
        elements(TOP, parser);
    }

    @Override
    void array(String path, JsonParser parser) throws IOException {
        if (inString) {
            parser.skipChildren();
        } else {
            elements(join(groupPath, path), parser);
        }
    }

    private void elements(String path, JsonParser parser) throws IOException {
        String outerPath = groupPath;
        Group outer = group;
        groupPath = path;
        group = group(path);
        try {
            for (int depth = depth(parser); nextElement(parser, depth); ) {
                if (parser.currentToken() == JsonToken.START_OBJECT) {
                    int line = parser.currentTokenLocation().getLineNr();
                    group.sharesLines |= line == group.lastLine;
                    group.lastLine = line;
                    group.objects++;
                    object("", parser);
                }
            }
        } finally {
            groupPath = outerPath;
            group = outer;
        }
    }

    @Override
    void scalar(String path, JsonParser parser) throws IOException {
        if (!group.members.containsKey(path) && hasRoomFor(path)) {
            kept++;
            group.members.put(path, "");
            groups.putIfAbsent(groupPath, group);
        }
        if (!readsValues && (parser.currentToken() != JsonToken.VALUE_STRING || !leadsToUnseen(path))) {
            return;
        }
        String text = text(parser);
        group.members.replace(path, "", text.substring(0, Math.min(text.length(), LONGEST_EXAMPLE)));
        boolean outer = inString;
        inString = true;
        object(path, text);
        inString = outer;
    }

    private boolean hasRoomFor(String path) {
        return kept < MOST_MEMBERS || (kept < 2 * MOST_MEMBERS && wanted.contains(ColumnNames.loose(path)));
    }

    private boolean leadsToUnseen(String path) {
        for (String name : wanted) {
            if (name.indexOf('.') > 0 && !group.members.containsKey(name) && leadsTo(ColumnNames.loose(path), name)) {
                return true;
            }
        }
        return false;
    }
}

package dev.tidemark.replay.declare;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.lang.model.SourceVersion;

/** Writes the annotated record. Users' text reaches it only as an identifier made anew, or as an escaped literal. */
public final class RecordSource {
    static final String NAME = "Event";

    private static final int WIDTH = 100;
    private static final int LONGEST_NAME = 60;
    private static final Pattern WORD = Pattern.compile("[A-Z]+(?![a-z])[0-9]*|[A-Za-z][a-z0-9]*|[0-9]+");

    /** Names that a record component must not have. */
    private static final Set<String> RESERVED =
            Set.of("clone", "finalize", "getClass", "hashCode", "notify", "notifyAll", "toString", "wait");

    private final TimeSpelling time;

    /** The expression that gives the time, or empty if the first component holds it as it is. */
    private final String computed;

    private final List<String> names = new ArrayList<>();
    private final List<Class<?>> types = new ArrayList<>();

    /** Starts a record whose first components are the parts of the time, under these {@code columns}' names. */
    public RecordSource(List<String> columns, String year, TimeSpelling time) {
        this.time = time;
        for (String column : columns) {
            add(
                    column,
                    "time",
                    time.number() == null ? String.class : time.number().type());
        }
        String joined = String.join(" + \" \" + ", names) + (year.isEmpty() ? "" : " + " + literal(" " + year));
        if (time.unit() == CountUnit.TICKS) {
            computed = joined + " / 10";
        } else {
            computed = joined.equals(names.get(0)) ? "" : joined;
        }
    }

    /** Adds a component, named after its column or, if that gives no usable name, with the help of its role. */
    public void add(String column, String role, Class<?> type) {
        String words = WORD.matcher(
                        Normalizer.normalize(column, Normalizer.Form.NFKD).replaceAll("\\p{M}", ""))
                .results()
                .map(MatchResult::group)
                .map(word -> word.substring(0, 1).toUpperCase(Locale.ROOT)
                        + word.substring(1).toLowerCase(Locale.ROOT))
                .collect(Collectors.joining());
        words = words.substring(0, Math.min(words.length(), LONGEST_NAME));
        String name = words.isEmpty() ? "" : words.substring(0, 1).toLowerCase(Locale.ROOT) + words.substring(1);
        if (!SourceVersion.isName(name) || RESERVED.contains(name)) {
            name = role + words;
        }
        names.add(unused(name));
        types.add(type);
    }

    /** Returns a whole source file, with this {@code @WatermarkPolicy}. */
    public String write(String policy, boolean skipInvalid) {
        Set<String> imports =
                new TreeSet<>(Set.of("dev.tidemark.annotations.EventTime", "dev.tidemark.annotations.WatermarkPolicy"));
        List<String> attributes = new ArrayList<>();
        if (time.unit() != null && time.unit() != CountUnit.MILLISECONDS) {
            imports.add(TimeUnit.class.getName());
            attributes.add("unit = TimeUnit." + time.unit().declared.name());
        }
        if (!time.epoch().isEmpty()) {
            attributes.add("epoch = " + literal(time.epoch()));
        }
        if (!time.patterns().isEmpty()) {
            String patterns =
                    time.patterns().stream().map(RecordSource::literal).collect(Collectors.joining(", "));
            attributes.add("pattern = " + (time.patterns().size() == 1 ? patterns : "{" + patterns + "}"));
        }
        if (!time.zone().isEmpty()) {
            attributes.add("zone = " + literal(time.zone()));
        }
        if (!time.locale().isEmpty()) {
            attributes.add("locale = " + literal(time.locale()));
        }
        if (skipInvalid) {
            imports.add("dev.tidemark.annotations.OnInvalid");
            attributes.add("onInvalid = OnInvalid.SKIP");
        }
        if (types.contains(BigDecimal.class)) {
            imports.add(BigDecimal.class.getName());
        }
        String eventTime = "@EventTime" + (attributes.isEmpty() ? "" : "(" + String.join(", ", attributes) + ")");
        return imports.stream().map(name -> "import " + name + ";\n").collect(Collectors.joining()) + "\n" + policy
                + "\n" + declaration(eventTime) + "\n";
    }

    private String declaration(String eventTime) {
        List<String> components = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            components.add((i == 0 && computed.isEmpty() ? eventTime + " " : "")
                    + types.get(i).getSimpleName() + " " + names.get(i));
        }
        String start = "public record " + NAME + "(";
        String oneLine = start + String.join(", ", components) + ") {}";
        String record = oneLine.length() <= WIDTH
                ? oneLine
                : start + "\n        " + String.join(",\n        ", components) + ") {}";
        if (computed.isEmpty()) {
            return record;
        }
        return record.substring(0, record.length() - 1) + "\n    " + eventTime + "\n    public "
                + types.get(0).getSimpleName() + " " + unused("eventTime") + "() {\n        return " + computed
                + ";\n    }\n}";
    }

    private String unused(String name) {
        return names.contains(name) ? unused(name + "2") : name;
    }

    /** Keeps to ASCII, so that the record compiles in any encoding and is safe to print. */
    private static String literal(String text) {
        StringBuilder literal = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '"' || c == '\\') {
                literal.append('\\').append(c);
            } else if (c >= ' ' && c <= '~') {
                literal.append(c);
            } else {
                // javac would read the Unicode escape of a line break as a line break.
                literal.append(String.format(Locale.ROOT, c < ' ' ? "\\%03o" : "\\u%04x", (int) c));
            }
        }
        return literal.append('"').toString();
    }
}

package dev.tidemark.processor.time;

import java.util.regex.Pattern;

/** Knows the references to a setting that Spring, Quarkus, a shell or a template would fill in. */
public final class Placeholders {
    /** Goes on after the attribute and its value. */
    public static final String CAUSE =
            "is a placeholder, which nothing fills in, since the compiler reads the annotation";

    private static final Pattern PLACEHOLDER = Pattern.compile("[$#{]\\{|^\\$\\p{Alpha}|^\\{.+}$|^@.+@$");

    private Placeholders() {}

    /** Tells whether a text has one. */
    public static boolean isIn(String text) {
        return PLACEHOLDER.matcher(text).find();
    }
}

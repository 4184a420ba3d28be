package dev.tidemark.processor.pattern;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A pattern in the syntax of {@code DateTimeFormatter}, split into its parts. */
public final class TimePattern {
    private static final String OFFSET_OR_ZONE = "XxZOVvz";

    private final String text;
    private final List<Part> parts;

    private TimePattern(String text, List<Part> parts) {
        this.text = text;
        this.parts = parts;
    }

    /**
     * Splits a pattern.
     *
     * @throws IllegalArgumentException if its quotes or brackets are wrong; the message goes on after the pattern
     */
    public static TimePattern parse(String text) {
        return new TimePattern(text, PatternSyntax.parse(text));
    }

    /** Returns the pattern as it was written. */
    public String text() {
        return text;
    }

    /** Returns the cause and the fix of each mistake, worded to go on after the pattern. */
    public List<String> mistakes(Locale locale) {
        return PatternCheck.of(this, locale);
    }

    /** Names what keeps a pattern that has no mistakes from being compiled, if anything does. */
    public Optional<String> beyondCompiler() {
        return Steps.obstacle(this);
    }

    /** Tells whether a text can have an offset or a zone of its own. */
    public boolean mayHaveOffset() {
        return has(OFFSET_OR_ZONE);
    }

    /** Tells whether every text has an offset or a zone of its own. */
    public boolean alwaysHasOffset() {
        return parts.stream().anyMatch(part -> part instanceof Part.Letters run && run.isOneOf(OFFSET_OR_ZONE));
    }

    /** Tells whether the locale matters: for names, or for the day on which a week starts. */
    public boolean usesLocale() {
        return letters().stream()
                .anyMatch(run -> run.isOneOf("EaBGzvOYwWec")
                        || (run.isOneOf("MLQq") && run.count() >= 3)
                        || (run.letter() == 'Z' && run.count() == 4));
    }

    List<Part> parts() {
        return parts;
    }

    /** Returns the runs of letters from left to right, those in sections too. */
    List<Part.Letters> letters() {
        return lettersIn(parts).toList();
    }

    /** Returns the runs of any of these letters. */
    List<Part.Letters> letters(String anyOf) {
        return lettersIn(parts).filter(run -> run.isOneOf(anyOf)).toList();
    }

    boolean has(String anyOf) {
        return !letters(anyOf).isEmpty();
    }

    /** Returns the text with some runs of letters written differently. */
    String with(Map<Part.Letters, String> replacements) {
        StringBuilder changed = new StringBuilder(text);
        replacements.keySet().stream()
                .sorted(Comparator.comparingInt(Part.Letters::index).reversed())
                .forEach(run -> changed.replace(run.index(), run.index() + run.count(), replacements.get(run)));
        return changed.toString();
    }

    private static Stream<Part.Letters> lettersIn(List<Part> parts) {
        return parts.stream().flatMap(part -> {
            if (part instanceof Part.Section section) {
                return lettersIn(section.parts());
            }
            return part instanceof Part.Letters run ? Stream.of(run) : Stream.empty();
        });
    }
}

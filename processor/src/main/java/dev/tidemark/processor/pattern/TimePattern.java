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

    /** Returns the cause and the fix for each part of a pattern without mistakes that will misread or refuse usual texts. */
    public List<String> traps() {
        return FractionTraps.of(this);
    }

    /** Tells whether it is written for another language, so that its letters say nothing. */
    public boolean isForeign() {
        return ForeignLayouts.mistake(this).isPresent();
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
        return alwaysHas(OFFSET_OR_ZONE);
    }

    /** Tells whether a zone's name, in short or in full, can decide the instant. */
    public boolean goesByName() {
        return has("z") && !alwaysHas("XxZOV");
    }

    /** Tells whether an abbreviation, which several zones may share, can decide the instant. */
    public boolean goesByAbbreviation() {
        return goesByName() && letters("z").stream().anyMatch(run -> run.count() < 4);
    }

    /** Tells whether every text is digits alone, with no optional section. */
    public boolean isDigits() {
        return parts.stream()
                .allMatch(part -> part instanceof Part.Letters run
                        ? run.padding() == 0
                                && (run.isOneOf("yuYwWdDFgHkhKmsSnAN") || (run.isOneOf("MLQqec") && run.count() <= 2))
                        : part instanceof Part.Literal literal && literal.text().matches("[0-9]+"));
    }

    /** Returns the fewest digits of a text, for a pattern that {@link #isDigits}. */
    public int width() {
        return parts.stream()
                .mapToInt(part ->
                        part instanceof Part.Literal literal ? literal.text().length() : ((Part.Letters) part).count())
                .sum();
    }

    /** Returns the width to fill a number up to with zeros. A year in full starts with none, so a short number stays wrong. */
    public int filledWidth() {
        return parts.get(0) instanceof Part.Letters run && run.isOneOf("yuY") && run.count() != 2 ? 0 : width();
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
                .forEach(run ->
                        changed.replace(run.index(), run.index() + run.text().length(), replacements.get(run)));
        return changed.toString();
    }

    private boolean alwaysHas(String anyOf) {
        return parts.stream().anyMatch(part -> part instanceof Part.Letters run && run.isOneOf(anyOf));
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

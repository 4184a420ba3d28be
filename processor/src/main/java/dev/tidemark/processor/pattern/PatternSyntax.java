package dev.tidemark.processor.pattern;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits a pattern into parts where {@code DateTimeFormatter} does. What the letters mean is not looked at yet. */
final class PatternSyntax {
    /** It bounds the depth of sections, and the size of a generated method. */
    private static final int MAX_LENGTH = 256;

    private static final Pattern FRACTION = Pattern.compile("S\\{([1-9]),([1-9])}");

    private final String text;
    private int at;

    private PatternSyntax(String text) {
        this.text = text;
    }

    /** Returns the parts, or throws an {@link IllegalArgumentException} whose message goes on after the pattern. */
    static List<Part> parse(String text) {
        if (text.isBlank()) {
            throw new IllegalArgumentException("is empty; remove pattern to read ISO 8601");
        }
        if (text.length() > MAX_LENGTH) {
            throw new IllegalArgumentException(
                    "has more than " + MAX_LENGTH + " characters; split it into several patterns");
        }
        PatternSyntax syntax = new PatternSyntax(text);
        List<Part> parts = syntax.sequence();
        if (syntax.at < text.length()) {
            throw new IllegalArgumentException("has a ] with no [ before it; write ']' for the character");
        }
        return parts;
    }

    private List<Part> sequence() {
        List<Part> parts = new ArrayList<>();
        while (at < text.length() && text.charAt(at) != ']') {
            parts.add(atLetter() ? letters() : other(text.charAt(at++)));
        }
        return List.copyOf(parts);
    }

    private Part other(char first) {
        return switch (first) {
            case '\'' -> quoted();
            case '[' -> section();
            case '{', '}', '#' ->
                throw new IllegalArgumentException("has the reserved character " + first + "; write '" + first + "'");
            default -> new Part.Literal(String.valueOf(first));
        };
    }

    private Part section() {
        List<Part> parts = sequence();
        // The end of the pattern closes a section too.
        at = Math.min(at + 1, text.length());
        return new Part.Section(parts);
    }

    private Part quoted() {
        int start = at;
        while (at < text.length()) {
            if (text.startsWith("''", at)) {
                at += 2;
            } else if (text.charAt(at++) == '\'') {
                String inside = text.substring(start, at - 1);
                return new Part.Literal(inside.isEmpty() ? "'" : inside.replace("''", "'"));
            }
        }
        throw new IllegalArgumentException("has a quote that is never closed; close it, or write '' for the character");
    }

    private Part letters() {
        int padding = text.charAt(at) == 'p' ? run() : 0;
        if (!atLetter()) {
            throw new IllegalArgumentException(
                    "has a p that pads nothing; write a for AM or PM, or 'p' for the character");
        }
        int index = at;
        int count = run();
        return text.charAt(index) == 'S' && text.startsWith("{", at)
                ? fraction(index, padding)
                : new Part.Letters(text.charAt(index), count, 0, padding, index);
    }

    private Part fraction(int index, int padding) {
        Matcher bounds = FRACTION.matcher(text).region(index, text.length());
        if (padding > 0 || !bounds.lookingAt() || bounds.group(1).compareTo(bounds.group(2)) > 0) {
            throw new IllegalArgumentException(
                    "has a { after S that gives no range of digits; write S{1,9} for a fraction"
                            + " of one to nine digits, SSS for exactly three, or '{' for the character");
        }
        at = bounds.end();
        return new Part.Letters('S', Integer.parseInt(bounds.group(1)), Integer.parseInt(bounds.group(2)), 0, index);
    }

    private int run() {
        int start = at;
        while (at < text.length() && asRead(text.charAt(at)) == asRead(text.charAt(start))) {
            at++;
        }
        return at - start;
    }

    private static char asRead(char letter) {
        return letter == 'y' ? 'u' : letter;
    }

    private boolean atLetter() {
        return at < text.length() && text.charAt(at) < 0x80 && Character.isLetter(text.charAt(at));
    }
}

package dev.tidemark.processor.time;

import javax.tools.Diagnostic;

/**
 * Something to tell the user about a {@link TimeFormat}.
 *
 * @param kind how serious it is; code can be written for a format that has no error
 * @param attribute the attribute of {@code @EventTime} to point at, or "" for the member itself
 * @param index which of the patterns to point at, or -1
 * @param message the cause and the fix, without the member's name
 */
public record Finding(Diagnostic.Kind kind, String attribute, int index, String message) {
    static Finding error(String attribute, String message) {
        return new Finding(Diagnostic.Kind.ERROR, attribute, -1, message);
    }
}

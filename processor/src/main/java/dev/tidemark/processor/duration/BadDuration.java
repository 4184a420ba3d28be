package dev.tidemark.processor.duration;

/** A text is not a duration. The message reads on from the text: "has no unit; write ...". */
public final class BadDuration extends Exception {
    private static final long serialVersionUID = 1L;

    BadDuration(String message) {
        super(message);
    }
}

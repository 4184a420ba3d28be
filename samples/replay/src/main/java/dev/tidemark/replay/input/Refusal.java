package dev.tidemark.replay.input;

/** The tool cannot go on. The message names the cause and the way out, and is all that the user sees. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Takes whole sentences, with users' text already made {@link Printable}. */
    public Refusal(String message) {
        super(message);
    }
}

package dev.tidemark.processor.member;

/** A member is missing, or generated code cannot read it. The message gives the cause and the fix. */
public final class BadMember extends Exception {
    private static final long serialVersionUID = 1L;

    BadMember(String message) {
        super(message);
    }
}

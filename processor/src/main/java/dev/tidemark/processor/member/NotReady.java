package dev.tidemark.processor.member;

/** Something that a declaration needs is not there, but another processor may supply it in a later round. */
public final class NotReady extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Takes the name of what is missing. */
    public NotReady(String missing) {
        super("cannot find " + missing);
    }
}

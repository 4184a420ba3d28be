package dev.tidemark.spi;

/**
 * Reads ISO 8601 and RFC 3339 times, and the near forms that databases print. It is for one thread, and allocates
 * nothing, whether the text is valid or not.
 */
public final class IsoParser {
    private final IsoScanner scanner;

    /** Makes a parser for which a time with no offset is invalid. */
    public IsoParser() {
        this.scanner = new IsoScanner(null);
    }

    /** Makes a parser that reads a time with no offset in this zone. */
    public IsoParser(ZoneOffsets zone) {
        this.scanner = new IsoScanner(zone);
    }

    /** Returns epoch milliseconds, rounded down, or {@code NO_TIMESTAMP}. */
    public long parse(CharSequence text) {
        return scanner.read(text);
    }

    /** Shows a text that {@link #parse} refused, and says why. It builds a message, so keep it off the fast path. */
    public String problem(CharSequence text) {
        return TimeProblems.ofText(text, () -> scanner.explain(text));
    }
}

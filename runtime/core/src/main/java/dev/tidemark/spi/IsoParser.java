package dev.tidemark.spi;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;

import dev.tidemark.internal.text.IsoScanner;
import dev.tidemark.internal.text.UsualIso;
import org.jspecify.annotations.Nullable;

/**
 * Reads ISO 8601 and RFC 3339 times, and the near forms that databases print. It is for one thread, and allocates
 * nothing, whether the text is valid or not.
 */
@SuppressWarnings("exports")
public final class IsoParser {
    private final UsualIso usual;
    private final IsoScanner scanner;

    /** Takes the zone of a text that has no offset. Without a zone such a text is invalid. */
    public IsoParser(@Nullable ZoneOffsets zone) {
        this.usual = new UsualIso(ZoneOffsets.tableOf(zone));
        this.scanner = new IsoScanner(ZoneOffsets.tableOf(zone));
    }

    /** Returns epoch milliseconds, rounded down, or {@code NO_TIMESTAMP}. */
    public long parse(CharSequence text) {
        long millis = text instanceof String string ? usual.read(string) : NO_TIMESTAMP;
        return millis != NO_TIMESTAMP ? millis : scanner.read(text);
    }

    /** Shows a text that {@link #parse} refused, and says why. It builds a message, so keep it off the fast path. */
    public String problem(CharSequence text) {
        return TimeProblems.ofText(text, () -> scanner.explain(text));
    }
}

package dev.tidemark.replay.input;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.regex.Pattern;

/**
 * A text in which kcat's status lines are empty, so that the other lines keep their numbers. A recording of kcat's
 * terminal has them between the events, such as "% Reached end of topic clicks [0] at offset 7".
 */
final class WithoutStatusLines extends Reader {
    /** No line of JSON starts with a percent sign. */
    static final Pattern IN_JSON = Pattern.compile("%");

    /** In other files a column may be called "% Change", so only the words of kcat and of its Kafka client count. */
    static final Pattern IN_ANY_FILE = Pattern.compile("% (Reached (end of|stop timestamp for) topic |Auto-selecting "
            + "|Reading configuration |Waiting for group |Group \\S+ rebalanced|Broker .* throttled |ERROR: )"
            + "|%\\d\\|\\d+\\.\\d+\\|");

    private static final int LOOKAHEAD = 400;
    private static final int LONGEST_READ = 4096;

    private final BufferedReader text;
    private final Pattern status;
    private boolean atLineStart = true;

    /** {@code status} matches the start of a status line, which is a percent sign. */
    WithoutStatusLines(Reader text, Pattern status) {
        this.text = new BufferedReader(text, 4 * LONGEST_READ);
        this.status = status;
    }

    /** Stops before a line that starts with a percent sign, so that the next call can look at it. */
    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        if (atLineStart && isAtStatusLine()) {
            skipToLineBreak();
        }
        text.mark(LONGEST_READ);
        int count = text.read(into, offset, Math.min(length, LONGEST_READ));
        for (int i = 0; i < count; i++) {
            if (i > 0 && atLineStart && into[offset + i] == '%') {
                text.reset();
                return (int) text.skip(i);
            }
            atLineStart = endsLine(into[offset + i]);
        }
        return count;
    }

    private boolean isAtStatusLine() throws IOException {
        StringBuilder start = new StringBuilder();
        text.mark(LOOKAHEAD + 1);
        for (int c = text.read(); !endsLine(c) && start.length() < LOOKAHEAD; c = text.read()) {
            start.append((char) c);
        }
        text.reset();
        return status.matcher(start).lookingAt();
    }

    private void skipToLineBreak() throws IOException {
        do {
            text.mark(1);
        } while (!endsLine(text.read()));
        text.reset();
    }

    private static boolean endsLine(int c) {
        return c == '\n' || c == '\r' || c < 0;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }
}

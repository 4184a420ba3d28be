package dev.tidemark.replay.input;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Some columns of a CSV, TSV or JSON file or of an access log, to be streamed any number of times. The content tells the format. */
public final class EventFile {
    /** Holds the longest line whole. */
    private static final int START_LENGTH = DecodedText.LONGEST_LINE + 1;

    private static final int MOST_BLANKS = 1 << 16;

    private final Path path;
    private final @Nullable Charset encoding;
    private final PrintWriter progress;
    private final Pattern statusLine;
    private final Layout layout;
    private final Set<String> notes = new LinkedHashSet<>();

    /** One reading of the text, from its beginning. */
    interface Pass {
        void over(BufferedReader text) throws IOException;
    }

    /** The whole text, with lines of any length. */
    interface Text {
        void read(Pass pass) throws IOException;
    }

    /** Finds the columns, or refuses. Without an {@code encoding} the file's bytes decide. */
    public EventFile(Path path, Wanted wanted, @Nullable Charset encoding, PrintWriter progress) throws IOException {
        this.path = path;
        this.encoding = encoding;
        this.progress = progress;
        boolean isJson = JsonSearch.fits(start(path, encoding, WithoutStatusLines.IN_JSON));
        statusLine = isJson ? WithoutStatusLines.IN_JSON : WithoutStatusLines.IN_ANY_FILE;
        String start = start(path, encoding, statusLine);
        if (start.isBlank()) {
            throw new Refusal("The file is empty.");
        }
        if (isJson) {
            layout = JsonSearch.find(start, wanted, pass -> stream("Looking for the events", false, pass));
        } else if (wanted.array() == null) {
            layout = AccessLogLayout.find(start, wanted).orElseGet(() -> HeaderSearch.find(start, wanted));
        } else {
            throw new Refusal("--array is for JSON, and the file is not JSON.");
        }
    }

    private static String start(Path path, @Nullable Charset encoding, Pattern statusLine) throws IOException {
        char[] start = new char[START_LENGTH];
        int length = 0;
        try (InputStream bytes = Files.newInputStream(path);
                Reader text = new WithoutStatusLines(new DecodedText(bytes, encoding, false), statusLine)) {
            for (int count = 0; count >= 0 && length < start.length; ) {
                count = text.read(start, length, start.length - length);
                length += Math.max(0, count);
                // Each status line leaves its line break, and a long run of those must not crowd out the first event.
                if (length >= MOST_BLANKS && length - count < MOST_BLANKS && new String(start, 0, length).isBlank()) {
                    length = 0;
                }
            }
        } catch (EOFException | ZipException e) {
            throw damaged();
        }
        return new String(start, 0, length);
    }

    /** Streams every row, and shows its progress under the name of this {@code activity}. */
    public void read(String activity, Rows rows) throws IOException {
        stream(activity, !(layout instanceof JsonDocumentLayout), text -> layout.read(text, rows, notes::add));
    }

    private void stream(String activity, boolean holdsLines, Pass pass) throws IOException {
        try (InputStream bytes = new Progress(Files.newInputStream(path), Files.size(path), activity, progress);
                DecodedText text = new DecodedText(bytes, encoding, holdsLines)) {
            try {
                pass.over(new BufferedReader(new WithoutStatusLines(text, statusLine)));
            } catch (UncheckedIOException e) {
                throw e.getCause();
            }
            text.note().ifPresent(notes::add);
        } catch (EOFException | ZipException e) {
            throw damaged();
        }
    }

    private static Refusal damaged() {
        return new Refusal("The gzip file is damaged or cut short.");
    }

    /** Returns whether the format itself says that 1.234 has a decimal point. */
    public boolean hasDecimalPoint() {
        return layout.hasDecimalPoint();
    }

    /** Returns what the file calls each wanted column: its number, if there is no header. */
    public List<String> names() {
        return layout.names();
    }

    /** Returns an early value of each column, wanted or not, under its name. */
    public Map<String, String> examples() {
        return layout.examples();
    }

    /** Returns what had to be assumed, or looked odd, in the passes so far. */
    public List<String> notes() {
        return List.copyOf(notes);
    }
}

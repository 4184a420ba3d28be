package dev.tidemark.replay.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** The characters of a file: unzipped, decoded, and with no line so long that holding it would fill the heap. */
final class DecodedText extends Reader {
    static final int LONGEST_LINE = 1 << 20;

    private static final int BUFFER = 1 << 16;
    private static final Charset WINDOWS = Charset.forName("windows-1252");

    private final InputStream source;
    private final CharsetDecoder decoder;
    private final boolean assumed;
    private final long longestLine;
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
    private final CharBuffer chars = CharBuffer.allocate(BUFFER).flip();
    private boolean ended;
    private long line = 1;
    private long lineLength;
    private char previous;
    private long firstLineNotUtf8;

    DecodedText(InputStream file, @Nullable Charset given, boolean holdsLines) throws IOException {
        longestLine = holdsLines ? LONGEST_LINE : Long.MAX_VALUE;
        InputStream buffered = new BufferedInputStream(file, BUFFER);
        source = peek(buffered).startsWith("\037\213")
                ? new BufferedInputStream(new GZIPInputStream(buffered, BUFFER), BUFFER)
                : buffered;
        String start = peek(source);
        refuseOtherFormats(start);
        Optional<Charset> known =
                marked(start).or(() -> Optional.ofNullable(given)).or(() -> unmarked(start));
        assumed = known.isEmpty() || (given == null && known.orElseThrow().equals(UTF_8));
        decoder = known.orElse(UTF_8).newDecoder();
    }

    /** Returns the first bytes, one in each character. */
    private static String peek(InputStream in) throws IOException {
        in.mark(256);
        String start = new String(in.readNBytes(256), ISO_8859_1);
        in.reset();
        return start;
    }

    private static void refuseOtherFormats(String start) {
        if (start.startsWith("PK\003\004") || start.startsWith("\320\317\021\340")) {
            throw new Refusal("The file is a spreadsheet or a zip archive. Save it as CSV, or unpack it.");
        }
        if (start.startsWith("PAR1\025") || start.startsWith("Obj\001") || start.contains("\0\0\0\0\0\0\0\0")) {
            throw new Refusal("The file is not text. Export it as CSV, TSV or JSON.");
        }
    }

    private static Optional<Charset> marked(String start) {
        if (start.startsWith("\377\376\0\0") || start.startsWith("\0\0\376\377")) {
            return Optional.of(Charset.forName(start.charAt(0) == 0 ? "UTF-32BE" : "UTF-32LE"));
        }
        if (start.startsWith("\377\376") || start.startsWith("\376\377")) {
            return Optional.of(start.charAt(0) == '\377' ? UTF_16LE : UTF_16BE);
        }
        return start.startsWith("\357\273\277") ? Optional.of(UTF_8) : Optional.empty();
    }

    /** UTF-16 with no mark shows in its digits and separators, of which every other byte is zero. */
    private static Optional<Charset> unmarked(String start) {
        int[] zeros = new int[2];
        for (int i = 0; i < start.length(); i++) {
            zeros[i % 2] += start.charAt(i) == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) <= start.length() / 8) {
            return Optional.empty();
        }
        return Optional.of(zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE);
    }

    /** Says that a code page had to be assumed, if so. */
    Optional<String> note() {
        return firstLineNotUtf8 == 0
                ? Optional.empty()
                : Optional.of("Line " + firstLineNotUtf8 + " is not UTF-8, so it was read as windows-1252."
                        + " For another code page, give --encoding.");
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        while (!chars.hasRemaining()) {
            if (ended && !bytes.hasRemaining()) {
                return -1;
            }
            decodeMore();
        }
        int count = Math.min(length, chars.remaining());
        chars.get(into, offset, count);
        return count;
    }

    private void decodeMore() throws IOException {
        if (!ended && bytes.remaining() < BUFFER / 2) {
            bytes.compact();
            int count = source.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
            ended = count < bytes.remaining();
            bytes.position(bytes.position() + count).flip();
        }
        CoderResult result = decoder.decode(bytes, chars.clear(), ended);
        chars.flip();
        countLines();
        if (result.isError() && !chars.hasRemaining()) {
            if (!assumed) {
                throw new Refusal("Line " + line + " is not " + decoder.charset() + ". Give the right --encoding.");
            }
            firstLineNotUtf8 = firstLineNotUtf8 == 0 ? line : firstLineNotUtf8;
            chars.clear().put(inWindowsCodePage(bytes.get())).flip();
            countLines();
        }
    }

    /** Keeps the five bytes that the code page leaves undefined apart, so that different keys stay different. */
    private static char inWindowsCodePage(byte value) {
        char c = new String(new byte[] {value}, WINDOWS).charAt(0);
        return c == '\uFFFD' ? (char) (value & 0xff) : c;
    }

    /** Also drops byte-order marks, which files that were joined have in the middle too. */
    private void countLines() {
        char[] text = chars.array();
        int kept = 0;
        for (int i = 0; i < chars.limit(); i++) {
            char c = text[i];
            if (c == '\r' || c == '\n') {
                line += c == '\n' && previous == '\r' ? 0 : 1;
                lineLength = 0;
            } else if (c == '\uFEFF' && lineLength == 0) {
                continue;
            } else if (++lineLength > longestLine) {
                throw new Refusal("Line " + line + " is longer than " + Printable.count(LONGEST_LINE)
                        + " characters. The file needs one event on each line.");
            }
            previous = c;
            text[kept++] = c;
        }
        chars.limit(kept);
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}

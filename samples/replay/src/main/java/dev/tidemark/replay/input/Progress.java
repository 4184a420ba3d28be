package dev.tidemark.replay.input;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;

/** Shows how much of the file has been read, on one line that it wipes when the file is closed. */
final class Progress extends FilterInputStream {
    private final PrintWriter terminal;
    private final String activity;
    private final long size;
    private long done;
    private String shown = "";

    Progress(InputStream file, long size, String activity, PrintWriter terminal) {
        super(file);
        this.size = Math.max(1, size);
        this.activity = activity;
        this.terminal = terminal;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        done += Math.max(0, count);
        String line = activity + ": " + Math.min(100, done * 100 / size) + "%";
        if (!line.equals(shown)) {
            shown = line;
            terminal.append('\r').append(line).flush();
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        terminal.append('\r').append(" ".repeat(shown.length())).append('\r').flush();
        super.close();
    }
}

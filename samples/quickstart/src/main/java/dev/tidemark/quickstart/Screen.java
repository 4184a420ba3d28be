package dev.tidemark.quickstart;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tidemark.pipeline.PipelineStatus;
import dev.tidemark.time.TimestampAssigner;
import dev.tidemark.window.WindowResult;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Prints what the pipeline does: a row for each event, with all that it caused beside it. */
final class Screen {
    private static final String ROW = "  %-10s %-11s %-14s %s";
    private static final DateTimeFormatter SECONDS = DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT);
    private static final DateTimeFormatter MILLIS = DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT);

    private final PrintStream out;
    private final TimestampAssigner<Click> assigner = ClickWatermarks.strategy().createTimestampAssigner();
    private final List<String> caused = new ArrayList<>();
    private long latest = Long.MIN_VALUE;

    Screen(PrintStream out) {
        this.out = out;
    }

    void introduce() throws IOException {
        out.println("\nThe event class declares its time, and the compiler writes the code:\n");
        try (InputStream in = Objects.requireNonNull(Screen.class.getResourceAsStream("Click.java"))) {
            String source = new String(in.readAllBytes(), UTF_8);
            out.println(source.substring(source.indexOf("@WatermarkPolicy")).indent(4));
        }
        out.println("""
                The job sums the bytes of each page in windows of 10 s. Events come out of order, so when is a window
                complete? The watermark decides. It says "nothing up to here is still to come", and stays just over
                5 s behind the latest time seen. A window fires when the watermark reaches its last millisecond.
                """);
        out.println(String.format(ROW, "Time", "Event", "Watermark", "What happens"));
    }

    void fired(WindowResult<String, Long> result) {
        caused.add("FIRES " + format(SECONDS, result.start()) + " to " + format(SECONDS, result.end()) + ": "
                + result.key() + " = " + result.value());
    }

    void late(Click click) {
        caused.add("LATE: its window has fired, so " + click.page() + " " + click.bytes() + " goes to onLate");
    }

    void pushed(Click click, long watermark) {
        long time = assigner.extractTimestamp(click, TimestampAssigner.NO_TIMESTAMP);
        boolean marker = click.kind() == Kind.FLUSH;
        if (marker) {
            caused.add(0, "a marker: the watermark jumps to it");
        } else if (caused.isEmpty()) {
            caused.add(time < latest ? "out of order, but its window is still open" : "waits in its window");
        }
        latest = Math.max(latest, time);
        rows(format(SECONDS, time), marker ? "FLUSH" : click.page() + " " + click.bytes(), format(MILLIS, watermark));
    }

    void finished(PipelineStatus before) {
        rows("", "finish()", "end of time");
        out.println("\nWhy had that last window not fired sooner? pipeline.status() said:\n");
        out.println(before.explanation().replaceAll("(?<=[.;]) ", "\n").indent(4));
    }

    private void rows(String time, String event, String watermark) {
        for (int i = 0; i < caused.size(); i++) {
            out.println(
                    i == 0
                            ? String.format(ROW, time, event, watermark, caused.get(i))
                            : String.format(ROW, "", "", "", caused.get(i)));
        }
        caused.clear();
    }

    private static String format(DateTimeFormatter formatter, long millis) {
        return formatter.format(Instant.ofEpochMilli(millis).atOffset(ZoneOffset.UTC));
    }
}

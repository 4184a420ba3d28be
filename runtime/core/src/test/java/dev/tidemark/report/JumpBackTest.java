package dev.tidemark.report;

import static dev.tidemark.report.Streams.ASCENDING;
import static dev.tidemark.report.Streams.START;
import static dev.tidemark.report.Streams.late;
import static dev.tidemark.report.Streams.report;
import static java.time.Duration.ZERO;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.Event;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JumpBackTest {
    private static final long MINUTE = 60_000;
    private static final long HOUR = 60 * MINUTE;
    private static final long DAY = 24 * HOUR;

    private final List<Event> events = new ArrayList<>();

    private void add(long start, int count, long step) {
        events.addAll(
                Streams.at(LongStream.range(0, count).map(i -> start + i * step).toArray()));
    }

    private static String words(LagReport report) {
        return report.toString().replace('\n', ' ');
    }

    /** A log is busy, then has a quiet tail with a line each hour, and then starts again. */
    @ParameterizedTest
    @CsvSource({
        "600, 150, 2000, 0",
        "600, 5, 2000, 30",
        "0, 10, 500, 1",
        "0, 4, 40, 330",
        "0, 3, 3, 1",
        "5000, 0, 50, 2"
    })
    void aLogThatStartsAgainHasAJumpAndNoOutliers(int busy, int quiet, int again, int daysEarlier) {
        add(START, busy, 1000);
        add(START + DAY, quiet, HOUR);
        long from = events.get(events.size() - 1).time();
        long to = START - daysEarlier * DAY;
        add(to, again, 1000);

        LagReport report = report(events);

        assertThat(report.outliers()).isZero();
        assertThat(words(report))
                .contains(
                        "Time jumps back after event ",
                        ", from " + Instant.ofEpochMilli(from) + " to " + Instant.ofEpochMilli(to) + ".")
                .doesNotContainIgnoringCase("future");
        assertThat(words(report).replace(",", "")).contains("after event " + (busy + quiet) + " ");
        assertThat(report.toHtml("")).contains("Time jumps back");
        assertThat(report.dropped(ZERO)).isEqualTo(late(events, ZERO, Windows.tumbling(Duration.ofMillis(1)), ZERO, 1));
    }

    @Test
    void everyJumpIsCountedAndTheFirstAreShown() {
        for (int part = 0; part < 6; part++) {
            add(START, 200, MINUTE);
        }

        assertThat(words(report(events)))
                .contains("Time jumps back 5 times: after event 200,", "; after event 600,", "; and so on.");
    }

    @Test
    void aWrongClockJustBeforeAJumpIsStillFlagged() {
        add(START, 500, 1000);
        add(START + 9000 * DAY, 1, 0);
        add(START - DAY, 500, 1000);

        assertThat(words(report(events))).contains("Time jumps back after event 501,", "Far in the future: 1 event");
    }

    @Test
    void aBatchOfDelayedEventsIsNoJump() {
        add(START, 500, 1000);
        add(START - HOUR, 300, 1000);
        add(START + 500_000, 500, 1000);

        assertThat(words(report(events))).doesNotContain("jumps");
    }

    @Test
    void heavyDisorderAndAStreamInReverseAreNoJumps() {
        add(START, 3000, -HOUR);

        assertThat(words(report(events))).doesNotContain("jumps");
        assertThat(words(report(Streams.random(new Random(8), 20_000, 1, START, MINUTE))))
                .doesNotContain("jumps");
    }

    @Test
    void partitionsThatFollowOneAnotherAreNoJump() {
        List<Event> dump = LongStream.range(0, 400)
                .mapToObj(i -> Event.of("a", START + i % 200 * MINUTE, i / 200))
                .toList();

        assertThat(words(report(LagRecorder.builder(ASCENDING).partitions(2), dump)))
                .doesNotContain("jumps");
    }
}

package dev.tidemark.report;

import static dev.tidemark.report.Streams.ASCENDING;
import static dev.tidemark.report.Streams.START;
import static dev.tidemark.report.Streams.report;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.Event;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutlierTest {
    private static final long HOUR = 3_600_000;
    private static final long DAY = 24 * HOUR;

    private final List<Event> clean = Streams.random(new Random(3), 4000, 1, START, 100);

    @ParameterizedTest
    @CsvSource({"0, 1, 1", "2000, 1, 1", "2000, 150, 1", "3990, 1, 24", "3998, 1, 600000", "4000, 1, 600000"})
    void wrongClocksAreFlaggedAndDoNotSetTheAdvice(int position, int count, long hoursAhead) {
        List<Event> events = new ArrayList<>(clean);
        Event wrong = Event.of("wrong", START + position * 100L + hoursAhead * HOUR, 0);
        events.addAll(position, Collections.nCopies(count, wrong));
        List<Long> flagged = new ArrayList<>();

        LagReport report = report(
                LagRecorder.builder(ASCENDING).onOutlier((event, index) -> {
                    assertThat(event).isSameAs(wrong);
                    flagged.add(index);
                }),
                events);

        assertThat(flagged)
                .isEqualTo(LongStream.range(position, position + count).boxed().toList());
        assertThat(report.outliers()).isEqualTo(count);
        assertThat(report.outOfOrder()).isEqualTo(report(clean).outOfOrder());
        assertThat(report.boundKeeping(1)).isEqualTo(report(clean).boundKeeping(1));
        assertThat(report.advisedPolicy()).endsWith(", maxFuture = \"1m\")");
        assertThat(report.droppedByStrategy()).isGreaterThanOrEqualTo(clean.size() - position);
        assertThat(report.toString()).contains("Far in the future: " + count + " event");
    }

    @Test
    void aTinyStreamShowsItsOutlierToo() {
        LagReport report = report(Streams.at(START, START + 2000, START + 30_000 * DAY, START + 1000, START + 3000));

        assertThat(report.outliers()).isEqualTo(1);
        assertThat(report.worstLag()).isEqualTo(Duration.ofSeconds(1));
    }

    @Test
    void aGapThatTheStreamFollowsIsNoOutlier() {
        List<Event> events = new ArrayList<>(clean);
        events.addAll(Streams.random(new Random(4), 300, 1, START + 400 * DAY, 100));

        assertThat(report(events).outliers()).isZero();
    }

    @Test
    void theFirstEventOfTheNextDateIsNoOutlier() {
        long today = 20_000 * DAY;
        long[] dates = LongStream.range(0, 4000)
                .map(i -> i == 500 || i >= 2000 ? today + DAY : today)
                .toArray();

        assertThat(report(Streams.at(dates)).outliers()).isZero();
    }

    @Test
    void aStreamInReverseHasNoOutliers() {
        LagReport report = report(
                Streams.at(LongStream.range(0, 3000).map(i -> START - i * HOUR).toArray()));

        assertThat(report.outliers()).isZero();
        assertThat(report.outOfOrder()).isEqualTo(2999);
    }

    @Test
    void aPartitionThatIsAheadAsAWholeIsNoOutlier() {
        List<Event> events = LongStream.range(0, 4000)
                .mapToObj(i -> i % 20 == 7 ? Event.of("b", START + i + HOUR, 1) : Event.of("a", START + i, 0))
                .toList();

        LagReport report = report(LagRecorder.builder(ASCENDING).partitions(2), events);

        assertThat(report.outliers()).isZero();
        assertThat(report.boundKeeping(1)).isZero();
        assertThat(report.withOneWatermark().boundKeeping(1)).isEqualTo(Duration.ofMillis(HOUR - 1));
    }
}

package dev.tidemark.report;

import static dev.tidemark.report.Streams.ASCENDING;
import static dev.tidemark.report.Streams.START;
import static dev.tidemark.report.Streams.late;
import static dev.tidemark.report.Streams.report;
import static java.time.Duration.ZERO;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.Event;
import dev.tidemark.testing.Flights;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PredictionTest {
    private static final Windows INSTANTS = Windows.tumbling(ofMillis(1));

    static IntStream seeds() {
        return IntStream.range(0, 60);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyListedLossIsWhatAPipelineDrops(int seed) {
        Random random = new Random(seed * 7919L);
        long step = new long[] {1, 37, 4_001, 200_003}[random.nextInt(4)];
        int partitions = 1 + random.nextInt(4);
        List<Event> events =
                Streams.random(random, 2500, partitions, random.nextBoolean() ? START : -1000 * step, step);
        Duration size = ofMillis(step * (1 + random.nextInt(30)));
        Duration lateness = ofMillis(random.nextBoolean() ? 0 : step * random.nextInt(10));
        Windows windows = switch (seed % 5) {
            case 0 -> INSTANTS;
            case 1 -> Windows.tumbling(size, ofMillis(-random.nextInt(1000)));
            case 2 -> Windows.sliding(size.multipliedBy(3).plusMillis(1), size);
            case 3 -> Windows.sliding(size, size.multipliedBy(2), ofMillis(3));
            default -> Windows.calendar(ChronoUnit.DAYS, ZoneId.of("Asia/Kolkata"));
        };
        Duration own = ofMillis(step * 11 + 7);
        var builder = LagRecorder.builder(ASCENDING.withOutOfOrderness(own))
                .partitions(partitions)
                .allowedLateness(lateness);

        LagReport report = report(windows == INSTANTS ? builder : builder.window(windows), events);

        assertThat(report.outliers()).isZero();
        assertThat(report.candidateBounds()).contains(ZERO, own, report.advisedBound());
        for (Duration bound : report.candidateBounds()) {
            assertThat(report.dropped(bound)).isEqualTo(late(events, bound, windows, lateness, partitions));
            assertThat(report.behindWatermark(bound)).isEqualTo(late(events, bound, INSTANTS, ZERO, partitions));
        }
        assertThat(report.droppedByStrategy()).isEqualTo(report.dropped(own));
        assertThat(report.withOneWatermark().dropped(own)).isEqualTo(late(events, own, windows, lateness, 1));
        for (int perThousand : new int[] {990, 999, 1000}) {
            Duration bound = report.boundKeeping(perThousand / 1000.0);
            long allowed = events.size() * (1000L - perThousand) / 1000;
            assertThat(late(events, bound, windows, lateness, partitions)).isLessThanOrEqualTo(allowed);
            if (!bound.isZero()) {
                long precision = bound.toMillis() <= 10_000 || allowed == 0 ? 1 : bound.toMillis() / 100;
                assertThat(late(events, bound.minusMillis(precision), windows, lateness, partitions))
                        .isGreaterThan(allowed);
            }
        }
    }

    @Test
    void aBoundBetweenTheExactOnesIsNeverPromisedTooLittleLoss() {
        Random random = new Random(1);
        List<Event> events = Streams.random(random, 5000, 1, START, 4_001);
        LagReport report = report(events);
        for (int i = 0; i < 30; i++) {
            long bound = 10_000L + random.nextInt(400_000);
            assertThat(report.dropped(ofMillis(bound)))
                    .isBetween(
                            late(events, ofMillis(bound), INSTANTS, ZERO, 1),
                            late(events, ofMillis(bound - bound / 100), INSTANTS, ZERO, 1));
        }
    }

    @Test
    void forSessionsTheLossIsAnUpperLimitAndSaysSo() {
        List<Event> events = Streams.random(new Random(2), 5000, 1, START, 100);
        Windows sessions = Windows.session(ofMillis(300));

        LagReport report = report(LagRecorder.builder(ASCENDING).window(sessions), events);

        assertThat(late(events, ZERO, sessions, ZERO, 1)).isPositive();
        for (Duration bound : report.candidateBounds()) {
            assertThat(report.dropped(bound))
                    .isBetween(late(events, bound, sessions, ZERO, 1), report.behindWatermark(bound));
        }
        assertThat(report.toString()).contains("Dropped, at most");
    }

    @Test
    @Tag("slow")
    void theFlightsGiveTheKnownFiguresAndFlinksLosses() {
        List<String> airports = List.of("EWR", "JFK", "LGA");
        List<Event> flights = Flights.read((scheduled, origin, distance) ->
                Event.of(origin, OffsetDateTime.parse(scheduled).toInstant().toEpochMilli(), airports.indexOf(origin)));
        Windows hours = Windows.tumbling(ofHours(1));
        var byAirport = LagRecorder.builder(ASCENDING).partitions(3);

        LagReport plain = report(byAirport, flights);
        LagReport hourly = report(byAirport.window(hours), flights);
        LagReport sliding = report(
                byAirport.window(Windows.sliding(ofHours(3), ofMinutes(30))).allowedLateness(ofHours(1)), flights);

        assertThat(plain.outOfOrder()).isEqualTo(194_327);
        assertThat(plain.outliers()).isZero();
        assertThat(plain.toString()).doesNotContain("jumps");
        assertThat(plain.lagQuantile(0.5)).isEqualTo(ofMinutes(10));
        assertThat(plain.lagQuantile(0.99)).isEqualTo(ofMinutes(210));
        assertThat(plain.worstLag()).isEqualTo(ofMinutes(1300));
        assertThat(hourly.withOneWatermark().dropped(ofHours(1))).isEqualTo(16_024);
        assertThat(sliding.withOneWatermark().dropped(ofMinutes(30))).isEqualTo(917);
        for (Duration bound : List.of(ZERO, ofMinutes(30), hourly.advisedBound())) {
            assertThat(hourly.dropped(bound)).isEqualTo(late(flights, bound, hours, ZERO, 3));
            assertThat(plain.dropped(bound)).isEqualTo(late(flights, bound, INSTANTS, ZERO, 3));
            assertThat(plain.withOneWatermark().dropped(bound)).isEqualTo(late(flights, bound, INSTANTS, ZERO, 1));
        }
    }
}

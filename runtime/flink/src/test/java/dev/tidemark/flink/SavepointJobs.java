package dev.tidemark.flink;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.flink.api.java.tuple.Tuple2;

/**
 * The jobs whose state is in the savepoint that the tests keep: each kind of window, key and state that we write. The
 * savepoint holds the names of the types here and the state of {@link #BEFORE}, so neither may change.
 */
public final class SavepointJobs {
    public enum Site {
        NORTH,
        SOUTH,
        EAST
    }

    public record Place(Site site, String sensor) {}

    @WatermarkPolicy(punctuatedBy = "value == 0")
    public record Reading(
            Site site, String sensor, @EventTime long time, long value) {}

    public record Range(long low, long high) {}

    static final long START = Instant.parse("2024-03-31T00:00:00Z").toEpochMilli();
    static final WatermarkStrategy<Reading> STRATEGY = SavepointJobs_ReadingWatermarks.strategy();

    /** The last one moves the watermark past the first ten seconds, whose windows have then fired. */
    static final List<Reading> BEFORE = List.of(
            reading(Site.NORTH, "a", 1, 5),
            reading(Site.SOUTH, "b", 2, -3),
            reading(Site.NORTH, "a", 11, 7),
            reading(Site.SOUTH, "b", 13, 9),
            reading(Site.NORTH, "a", 18, 2),
            reading(Site.EAST, "c", 14, -8),
            reading(Site.EAST, "c", 12, 0));

    /** These join restored windows, bridge two restored sessions, and come within the lateness of a fired window. */
    static final List<Reading> AFTER =
            List.of(reading(Site.NORTH, "a", 15, 4), reading(Site.SOUTH, "b", 3, 6), reading(Site.SOUTH, "b", 25, 1));

    private SavepointJobs() {}

    private static Reading reading(Site site, String sensor, long second, long value) {
        return new Reading(site, sensor, START + second * 1_000, value);
    }

    private static Tuple2<String, Site> sensorAndSite(Reading reading) {
        return Tuple2.of(reading.sensor(), reading.site());
    }

    /** Returns the jobs by operator id. The one named {@code tidemark} runs under the default id. */
    static Map<String, Job<Reading, ?>> all(boolean ofFormat1) {
        Job.Events<Reading> readings = Job.over(STRATEGY);
        Duration lateness = Duration.ofSeconds(30);
        Windows tumbling = Windows.tumbling(Duration.ofSeconds(10));
        Windows sliding = Windows.sliding(Duration.ofSeconds(10), Duration.ofSeconds(5));
        Windows sessions = Windows.session(Duration.ofSeconds(5));
        Windows days = Windows.calendar(ChronoUnit.DAYS, ZoneId.of("Europe/Berlin"));
        var bySensor = readings.keyBy(Reading::sensor);
        var byPlace = readings.keyBy(reading -> new Place(reading.site(), reading.sensor()));
        Map<String, Job<Reading, ?>> jobs = new TreeMap<>();
        jobs.put(
                "tidemark",
                bySensor.window(tumbling).allowedLateness(lateness).aggregate(Aggregates.sumLong(Reading::value)));
        jobs.put(
                "min-long",
                readings.keyBy(Reading::site)
                        .window(sliding)
                        .allowedLateness(lateness)
                        .aggregate(Aggregates.minLong(Reading::value)));
        jobs.put(
                "max-long",
                byPlace.window(sessions).allowedLateness(lateness).aggregate(Aggregates.maxLong(Reading::value)));
        jobs.put("sum-double", readings.window(days).aggregate(Aggregates.sumDouble(reading -> reading.value() / 2.0)));
        jobs.put(
                "min-double",
                readings.keyBy(SavepointJobs::sensorAndSite)
                        .window(days)
                        .aggregate(Aggregates.minDouble(reading -> reading.value() / 2.0)));
        jobs.put(
                "max-double",
                readings.keyBy(reading -> reading.value() % 2)
                        .window(days)
                        .aggregate(Aggregates.maxDouble(reading -> reading.value() / 2.0)));
        jobs.put("mean", bySensor.window(days).aggregate(Aggregates.mean(reading -> reading.value() / 2.0)));
        jobs.put("reduce", bySensor.window(days).aggregate(Aggregates.reduce((a, b) -> a.value() > b.value() ? a : b)));
        jobs.put("list", bySensor.window(days).aggregate(Aggregates.toList()));
        jobs.put("custom", bySensor.window(sessions).allowedLateness(lateness).aggregate(new PositiveRange()));
        jobs.put("process", byPlace.process(new TotalAfterAMinute()));
        if (!ofFormat1) {
            Duration early = Duration.ofSeconds(2);
            // Keys of one hash share a timer.
            jobs.put(
                    "rosters",
                    readings.keyBy(reading -> reading.value() * 0x1_0000_0001L)
                            .window(days)
                            .aggregate(Aggregates.count()));
            jobs.put("early-days", bySensor.window(days).earlyResults(early).aggregate(Aggregates.count()));
            jobs.put(
                    "early-slices",
                    bySensor.window(sliding)
                            .earlyResults(Duration.ofDays(1))
                            .allowedLateness(lateness)
                            .aggregate(Aggregates.count()));
            jobs.put("early-list", bySensor.window(days).earlyResults(early).aggregate(Aggregates.toList()));
        }
        return jobs;
    }

    /** Keeps results in its state: those of the job {@code tidemark} that a watermark released before the end. */
    static Job<WindowResult<String, Long>, WindowResult<String, List<WindowResult<String, Long>>>> earlyResults() {
        return Job.over(WatermarkStrategy.<WindowResult<String, Long>>forRecordTimestamps())
                .filter(result -> result.watermark() != Long.MAX_VALUE)
                .<String>keyBy(WindowResult::key)
                .window(Windows.tumbling(Duration.ofDays(1)))
                .aggregate(Aggregates.toList());
    }

    /** Its accumulator is null for a session without a positive value. */
    private static final class PositiveRange implements Aggregate<Reading, Range, String> {
        private static final long serialVersionUID = 1L;

        @Override
        public Range create() {
            return null;
        }

        @Override
        public Range add(Range range, Reading reading) {
            return reading.value() > 0 ? merge(range, new Range(reading.value(), reading.value())) : range;
        }

        @Override
        public Range merge(Range a, Range b) {
            if (a == null || b == null) {
                return a == null ? b : a;
            }
            return new Range(Math.min(a.low(), b.low()), Math.max(a.high(), b.high()));
        }

        @Override
        public String result(Range range) {
            return String.valueOf(range);
        }
    }

    private static final class TotalAfterAMinute implements KeyedProcess<Place, Reading, Long, String> {
        private static final long serialVersionUID = 1L;

        @Override
        public void onEvent(Reading reading, Context<Place, Long, String> context) {
            if (context.state() == null) {
                context.setTimer(reading.time() + 60_000);
            }
            context.setState(Objects.requireNonNullElse(context.state(), 0L) + reading.value());
        }

        @Override
        public void onTimer(long time, Context<Place, Long, String> context) {
            context.emit(context.key() + " at " + time + ": " + context.state());
            context.setState(null);
        }
    }
}

package dev.tidemark.pipeline;

import static java.time.Duration.ofMillis;

import dev.tidemark.testing.Event;
import dev.tidemark.time.TimestampAssigner;
import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;

/** Small jobs over {@link Event}, with times in plain milliseconds. */
final class Jobs {
    static final WatermarkStrategy<Event> ASCENDING = WatermarkStrategy.of(Event::time);
    static final Windows TENS = Windows.tumbling(ofMillis(10));

    private Jobs() {}

    /** Sums the values of each key in windows of 10 ms. */
    static Job<Event, WindowResult<String, Long>> sums(WatermarkStrategy<Event> strategy) {
        return sums(strategy, TENS);
    }

    static Job<Event, WindowResult<String, Long>> sums(WatermarkStrategy<Event> strategy, Windows windows) {
        return Job.over(strategy).keyBy(Event::key).window(windows).aggregate(Aggregates.sumLong(Event::value));
    }

    static WindowResult<String, Long> sum(String key, long start, long end, long value) {
        return WindowResult.of(key, start, end, value, 0);
    }

    /** Skips events with a negative value, as a generated strategy skips an unreadable time. */
    static WatermarkStrategy<Event> skippingNegatives() {
        return new WatermarkStrategy<>() {
            private static final long serialVersionUID = 1L;

            @Override
            public TimestampAssigner<Event> createTimestampAssigner() {
                return (event, recordTimestamp) -> event.value() < 0 ? TimestampAssigner.NO_TIMESTAMP : event.time();
            }

            @Override
            public WatermarkGenerator<Event> createWatermarkGenerator(Context context) {
                return ASCENDING.createWatermarkGenerator(context);
            }
        };
    }

    static Stream<Windows> withCalendar() {
        ZoneId berlin = ZoneId.of("Europe/Berlin");
        return Stream.concat(
                allKinds().stream(),
                Stream.of(Windows.calendar(ChronoUnit.DAYS, berlin), Windows.calendar(ChronoUnit.MONTHS, berlin)));
    }

    /** One of each kind of operator. */
    static List<Windows> allKinds() {
        return List.of(
                TENS,
                Windows.sliding(ofMillis(50), ofMillis(10)),
                Windows.sliding(ofMillis(25), ofMillis(10)),
                Windows.sliding(ofMillis(7), ofMillis(10)),
                Windows.session(ofMillis(10)));
    }
}

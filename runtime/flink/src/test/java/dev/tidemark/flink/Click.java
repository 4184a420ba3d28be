package dev.tidemark.flink;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.OnInvalid;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.pipeline.Job;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.Instant;

/** An event as it might come from a topic, where it reads {@code page,time}. */
@WatermarkPolicy(outOfOrderness = "5s", idleAfter = "1s", maxFuture = "1h")
public record Click(
        String page, @EventTime(onInvalid = OnInvalid.SKIP) String at) {
    public static final long NOON = Instant.parse("2024-05-01T12:00:00Z").toEpochMilli();

    public static Click at(String page, long secondsAfterNoon) {
        return new Click(
                page, Instant.ofEpochMilli(NOON).plusSeconds(secondsAfterNoon).toString());
    }

    /** The count of a minute after noon. */
    public static WindowResult<String, Long> minute(String page, long minute, long count) {
        return WindowResult.of(page, NOON + minute * 60_000, NOON + (minute + 1) * 60_000, count, 0);
    }

    public static Job<Click, WindowResult<String, Long>> perMinute(
            dev.tidemark.watermark.WatermarkStrategy<Click> strategy) {
        return Job.over(strategy)
                .keyBy(Click::page)
                .window(Windows.tumbling(Duration.ofMinutes(1)))
                .aggregate(Aggregates.count());
    }

    String line() {
        return page + "," + at;
    }
}

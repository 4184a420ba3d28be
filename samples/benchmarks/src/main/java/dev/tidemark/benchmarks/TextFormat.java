package dev.tidemark.benchmarks;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** The two ways in which the text workloads write a time. */
public enum TextFormat {
    ISO,
    NEW_YORK;

    static final String PATTERN = "yyyy-MM-dd HH:mm:ss";
    static final String ZONE = "America/New_York";

    /** A log line in {@link #ISO}. */
    @WatermarkPolicy(outOfOrderness = "5s")
    public record IsoLine(String key, long value, @EventTime String at) {}

    /** A log line in {@link #NEW_YORK}. */
    @WatermarkPolicy(outOfOrderness = "6s")
    public record LocalLine(
            String key,
            long value,
            @EventTime(pattern = PATTERN, zone = ZONE) String at) {}

    static IsoLine[] isoLines(Tick[] ticks) {
        DateTimeFormatter formatter = ISO.formatter();
        return Arrays.stream(ticks)
                .map(tick -> new IsoLine(tick.key(), tick.value(), formatter.format(Instant.ofEpochMilli(tick.time()))))
                .toArray(IsoLine[]::new);
    }

    static LocalLine[] localLines(Tick[] ticks) {
        DateTimeFormatter formatter = NEW_YORK.formatter();
        return Arrays.stream(ticks)
                .map(tick ->
                        new LocalLine(tick.key(), tick.value(), formatter.format(Instant.ofEpochMilli(tick.time()))))
                .toArray(LocalLine[]::new);
    }

    DateTimeFormatter formatter() {
        return this == ISO
                ? DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ss.SSSX", Locale.ROOT)
                        .withZone(ZoneOffset.UTC)
                : DateTimeFormatter.ofPattern(PATTERN, Locale.ROOT).withZone(ZoneId.of(ZONE));
    }

    /** The times of the window workloads, or times from 1990 to 2040 in no order, which no cache can serve. */
    String[] texts(int count, boolean scattered) {
        DateTimeFormatter formatter = formatter();
        LongStream times = scattered
                ? new SplittableRandom(1)
                        .longs(631_152_000_000L, 2_208_988_800_000L)
                        .filter(TextFormat::isUnambiguous)
                : Arrays.stream(Tick.stream(count, 1)).mapToLong(Tick::time);
        return times.limit(count)
                .mapToObj(time -> formatter.format(Instant.ofEpochMilli(time)))
                .toArray(String[]::new);
    }

    /** Parsers differ on the hour that comes twice. */
    private static boolean isUnambiguous(long time) {
        ZoneId zone = ZoneId.of(ZONE);
        return zone.getRules()
                        .getValidOffsets(LocalDateTime.ofInstant(Instant.ofEpochMilli(time), zone))
                        .size()
                == 1;
    }
}

package dev.tidemark.benchmarks;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import java.time.Instant;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The event of the window workloads. */
@WatermarkPolicy(outOfOrderness = "5s")
public record Tick(String key, long value, @EventTime long time) {
    public static final long BOUND_MILLIS = 5_000;

    private static final long START = Instant.parse("2025-06-01T00:00:00Z").toEpochMilli();

    /** Ten events a millisecond, each up to 4,999 ms behind, so none is late. Events of one key share its string. */
    public static Tick[] stream(int events, int keys) {
        String[] names = IntStream.range(0, keys).mapToObj(i -> "key-" + i).toArray(String[]::new);
        SplittableRandom random = new SplittableRandom(1);
        Tick[] ticks = new Tick[events];
        for (int i = 0; i < events; i++) {
            long time = START + i / 10 - random.nextLong(BOUND_MILLIS);
            ticks[i] = new Tick(names[random.nextInt(keys)], random.nextInt(1000), time);
        }
        return ticks;
    }
}

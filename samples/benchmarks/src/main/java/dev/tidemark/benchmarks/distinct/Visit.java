package dev.tidemark.benchmarks.distinct;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.annotations.summary.Distinct;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.benchmarks.Tick;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A user's visit to a page. */
@WatermarkPolicy(outOfOrderness = "5s")
public record Visit(String page, String user, @EventTime long time) {
    private static final int PAGES = 100;

    /** What is counted for each page. */
    @Summary(Visit.class)
    public record Audience(@Distinct("user") long users) {}

    /** Ten events a millisecond, each up to 4,999 ms behind, of a random user on a random page. They share their strings. */
    static Visit[] stream(int events, int users) {
        String[] pages = IntStream.range(0, PAGES).mapToObj(i -> "page-" + i).toArray(String[]::new);
        String[] names = IntStream.range(0, users).mapToObj(i -> "user-" + i).toArray(String[]::new);
        SplittableRandom random = new SplittableRandom(1);
        Visit[] visits = new Visit[events];
        for (int i = 0; i < events; i++) {
            long time = i / 10 - random.nextLong(Tick.BOUND_MILLIS);
            visits[i] = new Visit(pages[random.nextInt(PAGES)], names[random.nextInt(users)], time);
        }
        return visits;
    }
}

package dev.tidemark.benchmarks.jobs;

import static java.time.Duration.ofMillis;

import dev.tidemark.benchmarks.Tick;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.Instant;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * A job and its events, which are worked out from their numbers: ten a millisecond, each up to 4,999 ms behind. The job
 * sums the values of each key unless it says otherwise.
 */
enum Workload implements FlinkWorkload {
    TUMBLING("Tumbling 10 s, 1,000 keys", 10_000, 10_000, 1_000),
    SLIDING("Sliding 60 s by 1 s, 1,000 keys", 60_000, 1_000, 1_000),
    SESSIONS("Sessions, gap 300 ms, 1,000 keys", 300, 0, 1_000),
    MANY_KEYS("Tumbling 60 s, 1,000,000 keys", 60_000, 60_000, 1_000_000),
    SUMMARY("Tumbling, a summary of five figures", 10_000, 10_000, 1_000),
    SLIDING_SUMMARY("Sliding, the same summary", 60_000, 1_000, 1_000),
    /** One event in a hundred is a day late. */
    ON_LATE("Tumbling, 1 % of events to `onLate`", 10_000, 10_000, 1_000),
    /**
     * The window of Nexmark's query 5. Bids come in order, and there is a new item for every 15 of them. Half are on the
     * hot item, which changes every 100 items, and the others on one of the last 100.
     */
    HOT_ITEMS("Hot items, 10 s by 2 s", 10_000, 2_000, 1_000_000),

    // In the rest, each of ten keys has an event every 10 s, in order, and each new time brings a watermark.
    NO_LATENESS("Sliding 1 min by 10 s", 60_000, 10_000, Duration.ZERO, Duration.ZERO),
    DAY_OF_LATENESS("The same with a lateness of 24 h", 60_000, 10_000, Duration.ofDays(1), Duration.ZERO),
    WEEK_OF_LATENESS("The same with a lateness of 7 days", 60_000, 10_000, Duration.ofDays(7), Duration.ZERO),
    HOUR_OF_OVERLAP("Sliding 1 h by 10 s", 3_600_000, 10_000, Duration.ZERO, Duration.ZERO),
    ONE_SESSION("Sessions, gap 1 s", 1_000, 0, Duration.ZERO, Duration.ZERO),
    OPEN_SESSIONS("The same with the watermark 24 h behind", 1_000, 0, Duration.ZERO, Duration.ofDays(1));

    static final long START = Instant.parse("2025-06-01T00:00:00Z").toEpochMilli();
    private static final long DAY = 86_400_000;
    private static final long SPARSE_STEP = 10_000;

    final String title;

    /** Milliseconds: the length of a window, or with a slide of 0 the gap of a session. */
    final long size;

    final long slide;
    final int keys;
    final Duration lateness;
    final Duration bound;

    /** Whether a key has one event between two watermarks, so that there is nothing to combine. */
    final boolean sparse;

    Workload(String title, long size, long slide, int keys) {
        this(title, size, slide, keys, Duration.ZERO, Duration.ofMillis(Tick.BOUND_MILLIS), /* sparse= */ false);
    }

    Workload(String title, long size, long slide, Duration lateness, Duration bound) {
        this(title, size, slide, 10, lateness, bound, /* sparse= */ true);
    }

    Workload(String title, long size, long slide, int keys, Duration lateness, Duration bound, boolean sparse) {
        this.title = title;
        this.size = size;
        this.slide = slide;
        this.keys = keys;
        this.lateness = lateness;
        this.bound = bound;
        this.sparse = sparse;
    }

    /** Returns how many events give each key all the state that it ever has, and then go on a quarter as long. */
    @Override
    public long fewestEvents(Contender contender) {
        return sparse ? (size + lateness.plus(bound).toMillis()) / SPARSE_STEP * keys * 5 / 4 : 0;
    }

    boolean isSummary() {
        return this == SUMMARY || this == SLIDING_SUMMARY;
    }

    Windows windows() {
        return slide == 0 ? Windows.session(ofMillis(size)) : Windows.sliding(ofMillis(size), ofMillis(slide));
    }

    @Override
    public int keyCount() {
        return keys;
    }

    @Override
    public void addJob(Contender contender, StreamExecutionEnvironment environment) {
        contender.addJob(this, environment);
    }

    @Override
    public <E> E event(long number, Events<E> form) {
        long dice = scramble(number);
        int value = below(1_000, dice >>> 43);
        if (sparse) {
            return form.of((int) (number % keys), value, START + number / keys * SPARSE_STEP);
        }
        long time = START + number / 10;
        if (this == HOT_ITEMS) {
            long newest = 100 + number / 15;
            long item = (dice & 1) == 0 ? newest / 100 * 100 : newest - below(100, dice >>> 1);
            return form.of((int) (item % keys), value, time);
        }
        long behind = this == ON_LATE && value < 10 ? DAY : below(5_000, dice >>> 22);
        return form.of(below(keys, dice), value, time - behind);
    }

    /** Scales the lowest 21 bits. */
    static int below(int limit, long bits) {
        return (int) (((bits & 0x1F_FFFF) * limit) >>> 21);
    }

    static long scramble(long number) {
        long mixed = number * 0x9E3779B97F4A7C15L;
        mixed = (mixed ^ (mixed >>> 32)) * 0xD6E8FEB86659FD93L;
        return mixed ^ (mixed >>> 32);
    }
}

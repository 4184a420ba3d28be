package dev.tidemark.benchmarks.jobs;

import static dev.tidemark.benchmarks.jobs.Workload.START;
import static dev.tidemark.benchmarks.jobs.Workload.below;
import static dev.tidemark.benchmarks.jobs.Workload.scramble;
import static java.time.Duration.ZERO;
import static java.time.Duration.ofMillis;

import dev.tidemark.benchmarks.Tick;
import dev.tidemark.benchmarks.TickWatermarks;
import dev.tidemark.join.Either;
import dev.tidemark.join.Joined;
import dev.tidemark.pipeline.Job;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Rolling;
import java.time.Duration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A join or a rolling sum. Both sides of a join come from one stream, in which a right event has an odd value. */
enum JoinWorkload implements FlinkWorkload {
    /** Each order has a key of its own, and is paid 1 to 2 s later. A payment may be up to 10 s later. */
    BETWEEN("Interval join, a key for each pair", Kind.BETWEEN, 1_000_000, 1),
    /** One payment in ten has no order, so its order stays alone. */
    BETWEEN_OUTER("The same, left outer", Kind.BETWEEN, 1_000_000, 1),
    /** Each millisecond has one left and one right event, and both bounds are zero. */
    BETWEEN_HOT("Interval join, one key", Kind.BETWEEN, 1, 1),
    BETWEEN_HOT_X10("The same, ten times the buffer", Kind.BETWEEN, 1, 10),
    /** One event in ten is a right one. */
    AS_OF("As-of join, 1,000 keys", Kind.AS_OF, 1_000, 1),
    AS_OF_HOT("As-of join, one key", Kind.AS_OF, 1, 1),
    AS_OF_HOT_X10("The same, ten times the buffer", Kind.AS_OF, 1, 10),
    ROLLING("Rolling sum over 10 s, 1,000 keys", Kind.ROLLING, 1_000, 1),
    ROLLING_HOT("Rolling sum, one key", Kind.ROLLING, 1, 1),
    ROLLING_HOT_X10("The same, ten times the buffer", Kind.ROLLING, 1, 10);

    enum Kind {
        BETWEEN,
        AS_OF,
        ROLLING
    }

    /** A prime, so that its multiples pass through all places of a block in a scattered order. */
    private static final long STRIDE = 7_919;

    final String title;
    final Kind kind;

    /** Multiplies the disorder, the bound and the range. */
    final int scale;

    private final int keys;

    JoinWorkload(String title, Kind kind, int keys, int scale) {
        this.title = title;
        this.kind = kind;
        this.keys = keys;
        this.scale = scale;
    }

    static boolean isRight(long value) {
        return (value & 1) == 1;
    }

    Duration bound() {
        return ofMillis(Tick.BOUND_MILLIS * scale);
    }

    /** Returns the upper bound of an interval join, or the range of a rolling sum. */
    Duration range() {
        return kind == Kind.BETWEEN && keys == 1 ? ZERO : ofMillis(10_000L * scale);
    }

    @Override
    public int keyCount() {
        return keys;
    }

    @Override
    public <E> E event(long number, Events<E> form) {
        long dice = scramble(number);
        long value = 2L * below(500, dice >>> 43);
        if (kind != Kind.BETWEEN) {
            long time = START + number / 10 - below(5_000 * scale, dice >>> 22);
            return form.of(below(keys, dice), value < 100 ? value + 1 : value, time);
        }
        // Two subtasks take the numbers in turns, and each is to have both sides.
        long side = number >> 1 & 1;
        long pair = (number >> 2) * 2 + (number & 1);
        if (keys == 1) {
            long block = 5_000L * scale;
            return form.of(0, value + side, START + pair / block * block + (pair + 1234 * side) * STRIDE % block);
        }
        long order = pair - 5_000 * side;
        long time = START + Math.floorDiv(order, 5) - below(4_000, scramble(order));
        boolean stray = this == BETWEEN_OUTER && side == 1 && value < 100;
        return form.of(
                Math.floorMod(order + (stray ? keys / 2 : 0), keys),
                value + side,
                time + side * (1_000 + below(1_000, dice)));
    }

    /** The peers are too slow on one key to fill their state in a run, so their figures there are too low. */
    @Override
    public long fewestEvents(Contender contender) {
        long perMillisecond = kind == Kind.BETWEEN && keys == 1 ? 2 : 10;
        return contender == Contender.TIDEMARK || keys > 1
                ? perMillisecond * bound().plus(range()).toMillis() * 5 / 4
                : 0;
    }

    Job<Either<Tick, Tick>, Joined<Tick, Tick>> join() {
        var sides = keyed().join(keyed());
        if (kind == Kind.AS_OF) {
            return sides.asOf().inner();
        }
        return this == BETWEEN_OUTER
                ? sides.between(ZERO, range()).leftOuter()
                : sides.between(ZERO, range()).inner();
    }

    Job<Tick, Rolling<Tick, Long>> rolling() {
        return keyed().rolling(range()).aggregate(Aggregates.sumLong(Tick::value));
    }

    Job.Keyed<Tick, String> keyed() {
        return Job.over(TickWatermarks.strategy().withOutOfOrderness(bound())).keyBy(Tick::key);
    }

    @Override
    public void addJob(Contender contender, StreamExecutionEnvironment environment) {
        JoinJobs.add(this, contender, environment);
    }
}

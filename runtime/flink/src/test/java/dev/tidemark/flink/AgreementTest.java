package dev.tidemark.flink;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.flink.internal.watermarks.FlinkStrategy;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Random scenarios, played step by step through the embedded pipeline and through Flink's own watermark combining, window
 * operator and timers. {@code -Dtidemark.seed} and {@code -Dtidemark.scenarios} give other and more of them.
 */
@Tag("slow")
class AgreementTest {
    private static final long FIRST_SEED = Long.getLong("tidemark.seed", 1);
    private static final int SCENARIOS = Integer.getInteger("tidemark.scenarios", 400);
    private static final Logger NOTICES = Logger.getLogger("dev.tidemark");

    /** The pipeline would point out, for each scenario, that times this small look like seconds. */
    @BeforeAll
    static void silenceNotices() {
        NOTICES.setLevel(Level.OFF);
    }

    @ParameterizedTest
    @EnumSource
    void theEmbeddedPipelineAndFlinkAgreeAtEveryStepAndLeaveNoState(RandomJobs.Kind kind) throws Exception {
        List<String> seen = new ArrayList<>();
        for (long seed = FIRST_SEED; seed < FIRST_SEED + SCENARIOS; seed++) {
            try {
                seen.addAll(play(
                        kind,
                        new Random(new SplittableRandom(seed).nextLong()
                                + kind.name().hashCode())));
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError(kind + " with -Dtidemark.seed=" + seed + ": " + e.getMessage(), e);
            }
        }
        assertThat(seen.stream().filter(line -> line.startsWith("result")).count())
                .isGreaterThan(SCENARIOS);
        assertThat(seen.stream().filter(line -> line.startsWith("watermark")).count())
                .isGreaterThan(SCENARIOS);
        assertThat(seen.stream()
                        .anyMatch(line -> line.startsWith(kind == RandomJobs.Kind.PROCESS ? "result timer" : "late")))
                .isTrue();
    }

    private static List<String> play(RandomJobs.Kind kind, Random random) throws Exception {
        boolean calendar = kind == RandomJobs.Kind.CALENDAR;
        long unit = calendar ? 3 * RandomJobs.HOUR : 1;
        long origin = calendar ? RandomJobs.SHORT_DAY - 100 * unit : random.nextInt(-100, 30);
        Duration bound = Duration.ofMillis(random.nextInt(20) * unit);
        // A third of the scenarios have Flink's own generator on Flink's side, and so nothing of ours before the
        // operator.
        boolean flinksGenerator = random.nextInt(3) == 0;
        WatermarkStrategy<Event> strategy = flinksGenerator
                ? WatermarkStrategy.<Event>of(Event::time).withOutOfOrderness(bound)
                : RandomJobs.strategy(random, bound);
        SideBySide<?> both = new SideBySide<>(
                RandomJobs.job(random, kind, strategy, unit),
                clock -> flinksGenerator
                        ? org.apache.flink.api.common.eventtime.WatermarkStrategy.<Event>forBoundedOutOfOrderness(bound)
                                .withTimestampAssigner((event, recordTimestamp) -> event.time())
                        : new FlinkStrategy<>(strategy, clock),
                !flinksGenerator || random.nextBoolean());
        try {
            List<Integer> partitions = playSteps(both, random, origin, unit, kind != RandomJobs.Kind.PROCESS);
            if (random.nextBoolean()) {
                // finish() drops whatever is left. This shows that the watermark alone releases everything.
                partitions.forEach(partition -> both.supplyWatermark(partition, Long.MAX_VALUE - 1));
                both.assertNoState();
            }
            both.finish();
            both.assertNoState();
            return both.seen;
        } finally {
            both.close();
        }
    }

    private static List<Integer> playSteps(SideBySide<?> both, Random random, long origin, long unit, boolean restores)
            throws Exception {
        List<Integer> partitions =
                new ArrayList<>(IntStream.range(0, random.nextInt(1, 5)).boxed().toList());
        partitions.forEach(both::add);
        int disorder = random.nextInt(1, 60);
        int farFutureStep = random.nextInt(600);
        long now = 0;
        for (int step = random.nextInt(20, 120); step > 0; step--) {
            int dice = random.nextInt(100);
            int other = random.nextInt(5);
            if (restores && random.nextInt(300) == 0) {
                both.restore();
            } else if (step == farFutureStep || step + 1 == farFutureStep) {
                long time = origin + (1_000_000 - step * 7L) * unit;
                partitions.forEach(partition -> both.push(partition, new Event("k0", time, 1, true)));
            } else if (dice < 68) {
                now += random.nextInt(40) == 0 ? 150 : random.nextInt(6);
                // The later a partition is in the list the less it speaks, so that some go idle and return.
                int partition =
                        partitions.get(Math.min(random.nextInt(partitions.size()), random.nextInt(partitions.size())));
                long time = origin + (now - random.nextInt(disorder)) * unit - random.nextInt(2);
                both.push(
                        partition,
                        new Event("k" + random.nextInt(3), time, random.nextInt(-20, 21), random.nextInt(5) == 0));
            } else if (dice < 96) {
                both.tick(random.nextInt(1, random.nextInt(6) == 0 ? 70 : 12));
            } else if (!partitions.contains(other)) {
                partitions.add(other);
                both.add(other);
            } else if (partitions.stream().anyMatch(staying -> staying != other && both.hasWatermark(staying))) {
                // Otherwise Flink goes on from the finished split, where a pipeline forgets a removed partition.
                partitions.remove(Integer.valueOf(other));
                both.remove(other);
            }
        }
        return partitions;
    }
}

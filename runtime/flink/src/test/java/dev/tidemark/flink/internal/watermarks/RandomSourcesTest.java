package dev.tidemark.flink.internal.watermarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.flink.Policies_AdvancingWatermarks;
import dev.tidemark.flink.Policies_EagerWatermarks;
import dev.tidemark.flink.Policies_IdleWatermarks;
import dev.tidemark.flink.Policies_OnlyAdvancingWatermarks;
import dev.tidemark.flink.Policies_OnlyLaggingWatermarks;
import dev.tidemark.flink.internal.watermarks.RealSource.Alignment;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.flink.util.function.ThrowingConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Random splits, silences, slowness and alignment in Flink's real source operator. {@code -Dtidemark.seed} and {@code
 * -Dtidemark.scenarios} give other and more of them.
 */
class RandomSourcesTest {
    private static final long FIRST_SEED = Long.getLong("tidemark.seed", 1);
    private static final int SCENARIOS = Integer.getInteger("tidemark.scenarios", 40);
    private static final int WINDOW = 100;

    enum Policy {
        IDLE,
        IDLE_AND_ADVANCING,
        IDLE_AND_LAGGING,
        EAGER_WITH_IDLENESS,
        ADVANCING,
        LAGGING,
        FROM_THE_SOURCE;

        WatermarkStrategy<Event> strategy() {
            return switch (this) {
                case IDLE -> Policies_IdleWatermarks.strategy();
                case IDLE_AND_ADVANCING -> Policies_AdvancingWatermarks.strategy();
                case IDLE_AND_LAGGING ->
                    Policies_OnlyLaggingWatermarks.strategy().withIdleness(Duration.ofMillis(30));
                case EAGER_WITH_IDLENESS -> Policies_EagerWatermarks.strategy().withIdleness(Duration.ofMillis(45));
                case ADVANCING -> Policies_OnlyAdvancingWatermarks.strategy();
                case LAGGING -> Policies_OnlyLaggingWatermarks.strategy();
                case FROM_THE_SOURCE -> Policies_IdleWatermarks.strategy().withSourceWatermarks();
            };
        }

        boolean movesByItself() {
            return this != IDLE && this != EAGER_WITH_IDLENESS && this != FROM_THE_SOURCE;
        }

        /** Without idleness or a clock, one silent split or subtask rightly holds up all. */
        boolean waitsForAll() {
            return this == ADVANCING || this == FROM_THE_SOURCE;
        }
    }

    @ParameterizedTest
    @EnumSource
    void everyRecordIsReadInTheEndAndEveryWindowFires(Policy policy) {
        forEachSeed(policy, scenario -> {
            scenario.playSteps();
            scenario.assertAllIsReadAndFires();
        });
    }

    @ParameterizedTest
    @EnumSource(names = {"IDLE", "IDLE_AND_ADVANCING", "EAGER_WITH_IDLENESS", "ADVANCING"})
    void noEventIsLateForHavingWaitedItsTurn(Policy policy) {
        forEachSeed(policy, scenario -> {
            scenario.playBacklog();
            assertThat(scenario.source.late).as("late").isEmpty();
            scenario.assertAllIsReadAndFires();
        });
    }

    private static void forEachSeed(Policy policy, ThrowingConsumer<Scenario, Exception> test) {
        for (long seed = FIRST_SEED; seed < FIRST_SEED + SCENARIOS; seed++) {
            try {
                test.accept(new Scenario(
                        policy, new SplittableRandom(seed * 31 + policy.name().hashCode())));
            } catch (AssertionError | Exception e) {
                throw new AssertionError(policy + " with -Dtidemark.seed=" + seed + ": " + e.getMessage(), e);
            }
        }
    }

    private static final class Split {
        String name;
        QueueReader reader;
        long time;
    }

    private static final class Scenario {
        final RealSource source;
        private final Policy policy;
        private final SplittableRandom random;
        private final List<Split> open = new ArrayList<>();
        private int created;
        private int sent;
        private long highest;

        Scenario(Policy policy, SplittableRandom random) throws Exception {
            this.policy = policy;
            this.random = random;
            // A source that marks a split idle while Flink has paused it stops that split by itself, on Flink 2.2.
            boolean canPause = random.nextInt(3) > 0 && policy != Policy.FROM_THE_SOURCE;
            Alignment alignment = random.nextInt(5) == 0
                    ? Alignment.NONE
                    : new Alignment(random.nextInt(1, 150), random.nextInt(5, 60), canPause);
            source = new RealSource(policy.strategy(), random.nextInt(1, 4), alignment);
            source.perEvent = Duration.ofMillis(random.nextBoolean() ? 0 : random.nextInt(1, 25));
            for (int subtask = 0; subtask < source.subtasks.size(); subtask++) {
                for (int i = random.nextInt(policy.waitsForAll() || subtask == 0 ? 1 : 0, 4); i > 0; i--) {
                    add(subtask);
                }
            }
        }

        void playSteps() throws Exception {
            for (int step = random.nextInt(10, 60); step > 0; step--) {
                int dice = random.nextInt(100);
                // The later a split is in the list the less it speaks.
                Split split = open.get(Math.min(random.nextInt(open.size()), random.nextInt(open.size())));
                if (dice < 45) {
                    send(split, random.nextInt(1, 6), random.nextInt(8) == 0 ? 200 : 10);
                } else if (dice < 84) {
                    source.run(random.nextInt(1, random.nextInt(4) == 0 ? 200 : 30));
                } else if (dice < 89) {
                    backpressure();
                } else if (dice < 94) {
                    add(random.nextInt(source.subtasks.size()));
                } else if (open.size() > 1 && policy != Policy.FROM_THE_SOURCE) {
                    open.remove(split);
                    split.reader.finish(split.name);
                }
            }
        }

        /** All events are there from the start, and in order within their split. */
        void playBacklog() throws Exception {
            open.forEach(split -> send(split, random.nextInt(1, 40), random.nextInt(2, 40)));
            for (int i = random.nextInt(3); i > 0; i--) {
                source.run(random.nextInt(1, 100));
                backpressure();
            }
            source.runUntil(source::hasReadAll);
        }

        void assertAllIsReadAndFires() throws Exception {
            assertThat(source.runUntil(source::hasReadAll)).as("all is read").isTrue();
            assertThat(source.read).hasSize(sent);
            long lastWindowEnds = highest - highest % WINDOW + WINDOW;
            if (!policy.movesByItself()) {
                source.run(random.nextInt(200));
                Split speaker = open.get(random.nextInt(open.size()));
                speaker.time = lastWindowEnds + 10;
                send(speaker, 1, 1);
            }
            source.runUntil(() -> source.watermark >= lastWindowEnds - 1);
            assertThat(source.watermark).as("the watermark").isGreaterThanOrEqualTo(lastWindowEnds - 1);
        }

        private void add(int subtask) throws Exception {
            Split split = new Split();
            split.name = "split-" + created++;
            split.reader = source.add(subtask, split.name);
            open.add(split);
            if (policy.waitsForAll()) {
                send(split, 1, 10);
            }
        }

        private void send(Split split, int count, int longestStep) {
            for (int i = 0; i < count; i++) {
                split.time += random.nextInt(longestStep);
                highest = Math.max(highest, split.time);
                split.reader.send(split.name, split.time);
                sent++;
            }
            if (policy == Policy.FROM_THE_SOURCE) {
                Watermark complete = new Watermark(split.time - 1);
                split.reader.then(split.name, main -> {
                    SourceOutput<Event> output = main.createOutputForSplit(split.name);
                    output.emitWatermark(complete);
                    output.markIdle();
                });
            }
        }

        private void backpressure() throws Exception {
            RealSubtask subtask = source.subtasks.get(random.nextInt(source.subtasks.size()));
            subtask.backpressure.markStart();
            source.run(random.nextInt(1, 200));
            subtask.backpressure.markEnd();
        }
    }
}

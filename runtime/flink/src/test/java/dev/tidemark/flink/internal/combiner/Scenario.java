package dev.tidemark.flink.internal.combiner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.flink.FlinksOperator;
import dev.tidemark.flink.KeyedSubtask;
import dev.tidemark.flink.OperatorHarness;
import dev.tidemark.flink.OperatorHarness.Checkpoint;
import dev.tidemark.flink.RandomJobs;
import dev.tidemark.pipeline.Job;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.WindowShape;
import dev.tidemark.testing.Event;
import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;

/**
 * One random run of a job beside Flink's own operator. Ours is restored now and then, and the oracle never stops. But
 * where ours is told to forget its watermark, the oracle is restored too, since it always forgets. A third of the runs
 * begin on the oracle alone, and both go on from its state of format 1.
 */
final class Scenario {
    enum Seen {
        ON_TIME,
        LATE_FIRING,
        LATE_EVENT,
        DROPPED,
        RESTORE,
        FORMAT_1,
        FAR_FUTURE,
        FORGOTTEN,
        FAILOVER_AFTER_FORGETTING
    }

    /** What a number of scenarios have covered. */
    static final class Tally {
        final Set<Seen> seen = EnumSet.noneOf(Seen.class);
        long events;
        long shuffled;

        /** The most values that a keyed subtask has had on the heap. */
        int mostValues;
    }

    private interface Step {
        void on(OperatorHarness<WindowResult<?, ?>> side) throws Exception;
    }

    /** Two have one hash, and so are in one key group. */
    private static final List<String> KEYS = List.of("Aa", "BB", "k");

    private final Random random;
    private final Tally tally;
    private final long unit;
    private final long origin;
    private final int disorder;
    private final int bound;
    private final int pace;
    private final int mostSteps;
    private final String backend;
    private final Job<Event, WindowResult<?, ?>> job;
    private final boolean onLate;
    private OperatorHarness<WindowResult<?, ?>> ours;
    private final OperatorHarness<WindowResult<?, ?>> oracle;
    private final List<String> steps = new ArrayList<>();
    private final boolean startsOnFormat1;
    private long droppedBeforeOurs;
    private long[] watermarks;
    private boolean[] idle;
    private long now;
    private long farFuture;
    private boolean hasForgotten;

    /** A long run has thousands of events, some of them far behind, and a watermark that may lag by hundreds. */
    @SuppressWarnings("unchecked")
    Scenario(RandomJobs.Kind kind, String backend, boolean isLong, Random random, Tally tally) {
        this.backend = backend;
        this.random = random;
        this.tally = tally;
        boolean calendar = kind == RandomJobs.Kind.CALENDAR;
        unit = calendar ? 3 * RandomJobs.HOUR : 1;
        origin = calendar ? RandomJobs.SHORT_DAY - 100 * unit : random.nextInt(-200, 30);
        disorder = random.nextInt(1, 60);
        pace = isLong ? 20 : 1;
        mostSteps = isLong ? 1_500 : 200;
        bound = random.nextInt(50) * (isLong && random.nextBoolean() ? 60 : 1);
        job = (Job<Event, WindowResult<?, ?>>)
                (isLong
                        ? RandomJobs.withLongTimelines(random, kind)
                        : random.nextInt(6) == 0
                                ? RandomJobs.notCombining(random, kind, unit)
                                : RandomJobs.combining(random, kind, unit));
        onLate = random.nextBoolean();
        ours = submit();
        oracle = FlinksOperator.of(job, onLate);
        steps.add(job.plan().stage().toString());
        startsOnFormat1 = backend.equals("hashmap") && random.nextInt(3) == 0;
    }

    private OperatorHarness<WindowResult<?, ?>> submit() {
        OperatorHarness<WindowResult<?, ?>> harness = OperatorHarness.of(job, builder -> {
            if (onLate) {
                builder.onLate(stream -> {});
            }
        });
        harness.cluster.settings.setString("state.backend.type", backend);
        return harness;
    }

    void play() throws Exception {
        try {
            newSources();
            oracle.start(idle.length, 1, null);
            Checkpoint format1 = null;
            if (startsOnFormat1) {
                playSteps();
                format1 = oracle.checkpoint();
                droppedBeforeOurs = oracle.cluster.dropped();
                tally.seen.add(Seen.FORMAT_1);
                newSources();
                oracle.start(idle.length, 1, format1);
            }
            ours.start(idle.length, random.nextInt(1, 4), format1);
            playSteps();
            for (int restores = random.nextInt(4); restores > 0; restores--) {
                if (random.nextInt(3) > 0) {
                    restore();
                } else {
                    if (keepsExpiredEntries() || random.nextBoolean()) {
                        pushFarFuture();
                    }
                    restoreAndForget();
                }
                playSteps();
            }
            finish();
            tally.shuffled += ours.shuffled;
        } finally {
            ours.close();
            oracle.close();
        }
    }

    private void newSources() {
        idle = new boolean[random.nextInt(1, 4)];
        watermarks = new long[idle.length];
        Arrays.fill(watermarks, Long.MIN_VALUE);
    }

    private void restore() throws Exception {
        Checkpoint checkpoint = ours.checkpoint();
        compare("checkpoint", Firing.LATE);
        newSources();
        ours.start(idle.length, random.nextInt(1, 4), checkpoint);
        oracle.keyed.get(0).reconnect(idle.length);
        compare("restore with " + idle.length + " sources", Firing.ON_TIME);
        tally.seen.add(hasForgotten ? Seen.FAILOVER_AFTER_FORGETTING : Seen.RESTORE);
    }

    /**
     * Flink drops each window on the dot, and we drop a key's slices and sessions some at a time. After a watermark that
     * was forgotten, such a window then has its old events too. No watermark from the far future leaves any.
     */
    private boolean keepsExpiredEntries() {
        var stage = stage();
        return stage.lateness() > 0
                && stage.aggregate().mergesInAnyOrder()
                && (stage.shape() instanceof WindowShape.Sliding sliding ? sliding.overlap() > 1 : pace > 1);
    }

    private JobPlan.Windowed<Event> stage() {
        return (JobPlan.Windowed<Event>) job.plan().stage();
    }

    /** Events of one key from far ahead, each of which moves the watermark. Every such time is later than the last. */
    private void pushFarFuture() throws Exception {
        String key = RandomJobs.pick(random, KEYS);
        farFuture += 1_000_000;
        for (int events = random.nextInt(1, 4); events > 0; events--) {
            farFuture += random.nextInt(1, 30);
            Event event = Event.of(key, origin + farFuture * unit, random.nextInt(-20, 21));
            both("0: " + event, Firing.LATE, side -> side.event(0, new StreamRecord<>(event, event.time())));
            for (int source = 0; source < idle.length; source++) {
                setIdle(source, false);
                advance(source, event.time() - 1);
            }
        }
        playSteps(10);
        tally.seen.add(Seen.FAR_FUTURE);
    }

    /** The user submits the job anew with the setting, which then stays for the failovers that follow. */
    private void restoreAndForget() throws Exception {
        Checkpoint checkpoint = ours.checkpoint();
        compare("checkpoint", Firing.LATE);
        droppedBeforeOurs += ours.cluster.dropped();
        tally.shuffled += ours.shuffled;
        ours.close();
        ours = submit();
        ours.cluster.settings.setString("tidemark.restore-watermark", "false");
        newSources();
        ours.start(idle.length, random.nextInt(1, 4), checkpoint);
        oracle.start(idle.length, 1, oracle.checkpoint());
        compare("forget, with " + idle.length + " sources", Firing.ON_TIME);
        hasForgotten = true;
        tally.seen.add(Seen.FORGOTTEN);
    }

    private void playSteps() throws Exception {
        playSteps(random.nextInt(30, mostSteps));
        if (backend.equals("hashmap")) {
            ours.keyed.forEach(
                    subtask -> tally.mostValues = Math.max(tally.mostValues, subtask.flink.numKeyedStateEntries()));
        }
    }

    private void playSteps(int count) throws Exception {
        for (int step = count; step > 0; step--) {
            int source = random.nextInt(idle.length);
            int dice = random.nextInt(100);
            if (dice < 82) {
                push(source);
            } else if (dice < 92) {
                // A source that lags stays behind the others after it has been idle.
                advance(source, origin + (now - bound - (source == 2 ? 20 : 0) - random.nextInt(5)) * unit);
            } else if (dice < 96) {
                setIdle(source, !idle[source] && dice < 94);
            } else if (dice < 99) {
                ours.pass(2_000);
            } else {
                ours.checkpoint();
                compare("checkpoint", Firing.LATE);
            }
        }
    }

    private void push(int source) throws Exception {
        now += random.nextInt(80) == 0 ? 100 : random.nextInt(pace > 1 ? 6 : 3);
        long time = origin
                + (now - random.nextInt(random.nextInt(12) == 0 ? 150 * pace : disorder)) * unit
                - random.nextInt(2);
        // The order of arrival between two sources is open, so only events of one source have equal times.
        Event event = Event.of(
                RandomJobs.pick(random, KEYS),
                time - Math.floorMod(time - source, idle.length),
                random.nextInt(-20, 21));
        tally.events += ours.keyed.isEmpty() ? 0 : 1;
        both(source + ": " + event, Firing.LATE, side -> side.event(source, new StreamRecord<>(event, event.time())));
    }

    private void advance(int source, long watermark) throws Exception {
        if (watermark > watermarks[source]) {
            watermarks[source] = idle[source] ? watermarks[source] : watermark;
            both(source + ": watermark " + watermark, Firing.ON_TIME, side -> {
                side.watermark(source, watermark);
                if (watermark == Long.MAX_VALUE) {
                    side.finish();
                }
            });
        }
    }

    private void setIdle(int source, boolean isIdle) throws Exception {
        idle[source] = isIdle;
        WatermarkStatus status = isIdle ? WatermarkStatus.IDLE : WatermarkStatus.ACTIVE;
        both(source + ": " + status, Firing.ON_TIME, side -> side.status(source, status));
    }

    private void finish() throws Exception {
        long end = Long.MAX_VALUE - random.nextInt(2);
        for (int source = 0; source < idle.length; source++) {
            setIdle(source, false);
            advance(source, end);
        }
        for (KeyedSubtask<?> subtask : ours.keyed) {
            assertThat(subtask.flink.numEventTimeTimers()).as("timers").isZero();
            if (ours.cluster.settings.toMap().containsValue("hashmap")) {
                assertThat(subtask.flink.numKeyedStateEntries()).as("state").isZero();
            }
        }
    }

    /** Whatever Flink's operator gives for an event is late, and whatever it gives for a watermark is on time. */
    private void both(String name, Firing firing, Step step) throws Exception {
        step.on(oracle);
        if (ours.keyed.isEmpty()) {
            oracle.takeResults();
            oracle.takeLate();
        } else {
            step.on(ours);
            compare(name, firing);
        }
    }

    private void compare(String step, Firing firing) {
        if (ours.keyed.isEmpty()) {
            return;
        }
        steps.add(step);
        List<String> given = new ArrayList<>();
        for (KeyedSubtask<WindowResult<?, ?>> subtask : ours.keyed) {
            var results = subtask.takeResults();
            // Flink's own operator fires the windows of a late event from the last to the first.
            if (firing == Firing.ON_TIME || stage().aggregate().mergesInAnyOrder()) {
                assertThat(results.stream().map(StreamRecord::getTimestamp).toList())
                        .isSorted();
            }
            results.forEach(
                    result -> given.add(describe(result, result.getValue().firing())));
        }
        ours.takeLate().forEach(late -> given.add("late " + late));
        given.add("dropped " + (ours.cluster.dropped() + droppedBeforeOurs));

        List<String> expected = new ArrayList<>();
        for (var result : oracle.takeResults()) {
            expected.add(describe(result, firing));
            tally.seen.add(firing == Firing.LATE ? Seen.LATE_FIRING : Seen.ON_TIME);
        }
        for (var late : oracle.takeLate()) {
            expected.add("late " + late);
            tally.seen.add(Seen.LATE_EVENT);
        }
        expected.add("dropped " + oracle.cluster.dropped());
        if (oracle.cluster.dropped() > droppedBeforeOurs) {
            tally.seen.add(Seen.DROPPED);
        }
        assertThat(given.stream().sorted().toList())
                .as(() -> "ours against Flink's after\n" + String.join("\n", steps))
                .isEqualTo(expected.stream().sorted().toList());
    }

    private static String describe(StreamRecord<WindowResult<?, ?>> record, Firing firing) {
        WindowResult<?, ?> result = record.getValue();
        return Arrays.asList(result.key(), result.start(), result.end(), result.value(), result.watermark(), firing)
                + " at " + record.getTimestamp();
    }
}

package dev.tidemark.flink.internal.windows;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.flink.FlinksOperator;
import dev.tidemark.flink.HarnessCluster;
import dev.tidemark.flink.OperatorHarness;
import dev.tidemark.flink.OperatorHarness.Checkpoint;
import dev.tidemark.flink.RandomJobs;
import dev.tidemark.flink.internal.slices.ShipmentSerializer;
import dev.tidemark.pipeline.Job;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a restore keeps and what it refuses, behind the combiner and in Flink's own operator. */
class RestoreTest {
    private static final Windows TUMBLING = Windows.tumbling(ofMillis(10));
    private static final Windows SLIDING = Windows.sliding(ofMillis(10), ofMillis(5));
    private static final Windows SESSIONS = Windows.session(ofMillis(10));

    private final List<OperatorHarness<?>> started = new ArrayList<>();

    private static Job.Windowed<Event, String> in(Windows windows) {
        return Job.over(WatermarkStrategy.<Event>of(Event::time))
                .keyBy(Event::key)
                .window(windows);
    }

    private OperatorHarness<WindowResult<String, String>> harness(Job.Windowed<Event, String> job, boolean combined) {
        var harness = OperatorHarness.of(job.aggregate(new RandomJobs.Squares(combined)), options -> {});
        started.add(harness);
        return harness;
    }

    @AfterEach
    void close() throws Exception {
        for (OperatorHarness<?> harness : started) {
            harness.close();
        }
    }

    /** Has an event at 3, and another at 103. */
    private static Checkpoint checkpointAt(long watermark, OperatorHarness<?> flink) throws Exception {
        flink.start(1, 2, null);
        push(flink, 3);
        push(flink, 103);
        flink.watermark(0, watermark);
        return flink.checkpoint();
    }

    private static void push(OperatorHarness<?> flink, long time) throws Exception {
        flink.event(0, new StreamRecord<>(Event.of("a", time, 1), time));
    }

    private static List<String> rest(OperatorHarness<WindowResult<String, String>> flink) throws Exception {
        flink.watermark(0, Long.MAX_VALUE);
        return flink.takeResults().stream()
                .map(result ->
                        result.getValue().start() + " " + result.getValue().value())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aStrayEventOpensNoClosedWindowAtAnyParallelism(boolean combined) throws Exception {
        var flink = harness(in(TUMBLING), combined);
        flink.start(1, 3, checkpointAt(50, flink));
        flink.watermark(0, 1);
        push(flink, 4);

        assertThat(rest(flink)).containsExactly("100 odd squares: 1");
        assertThat(flink.cluster.dropped()).isOne();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aWatermarkThatRanAwayCanBeForgotten(boolean combined) throws Exception {
        var flink = harness(in(TUMBLING), combined);
        Checkpoint checkpoint = checkpointAt(1L << 50, flink);
        flink.cluster.settings.setString("tidemark.restore-watermark", "false");
        flink.start(1, 2, checkpoint);
        push(flink, 204);

        assertThat(rest(flink)).containsExactly("200 odd squares: 1");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void slidingWindowsGoOnAfterTwoEventsFromTheFarFutureAreForgotten(boolean combined) throws Exception {
        var flink = OperatorHarness.of(
                in(SLIDING).aggregate(new RandomJobs.Squares(combined)), options -> options.onLate(late -> {}));
        started.add(flink);
        long far = 5_000_000_000_000L;
        flink.start(1, 2, null);
        push(flink, far);
        flink.watermark(0, far - 1);
        push(flink, far + 7);
        flink.watermark(0, far + 6);
        Checkpoint checkpoint = flink.checkpoint();
        flink.cluster.settings.setString("tidemark.restore-watermark", "false");
        flink.start(1, 2, checkpoint);
        push(flink, 204);
        flink.watermark(0, 300);
        push(flink, 205);

        assertThat(flink.takeLate()).extracting(StreamRecord::getTimestamp).containsExactly(205L);
        assertThat(rest(flink))
                .containsExactly(
                        "195 odd squares: 1",
                        "200 odd squares: 1",
                        far + " odd squares: 2",
                        far + 5 + " odd squares: 1");
    }

    @Test
    void theLogHasTheWatermarkThatIsRestoredOrForgotten() throws Exception {
        var flink = harness(in(TUMBLING), true);
        Checkpoint checkpoint =
                checkpointAt(Instant.parse("2301-02-03T04:05:06Z").toEpochMilli(), flink);
        flink.start(1, 1, checkpoint);
        flink.cluster.settings.setString("tidemark.restore-watermark", "false");
        flink.start(1, 1, checkpoint);

        assertThat(Path.of("target/tests.log"))
                .content()
                .containsPattern("INFO .* restored the watermark 2301-02-03T04:05:06Z")
                .containsPattern(
                        "WARN .* forgot the watermark 2301-02-03T04:05:06Z, because tidemark.restore-watermark is false");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aJobThatWasDrainedTakesEventsAgain(boolean combined) throws Exception {
        var flink = harness(in(TUMBLING), combined);
        flink.start(1, 2, checkpointAt(Long.MAX_VALUE, flink));
        push(flink, 204);

        assertThat(rest(flink)).containsExactly("200 odd squares: 1");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void earlyResultsCanBeSwitchedOff(boolean combined) throws Exception {
        Checkpoint checkpoint =
                checkpointAt(Long.MIN_VALUE, harness(in(SESSIONS).earlyResults(ofMillis(2)), combined));
        var flink = harness(in(SESSIONS), combined).start(1, 2, checkpoint);
        flink.watermark(0, 5);

        assertThat(rest(flink)).containsExactly("3 odd squares: 1", "103 odd squares: 1");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void otherWindowsAreRefusedWithTheDifference(boolean combined) throws Exception {
        Checkpoint checkpoint = checkpointAt(0, harness(in(SLIDING), combined));

        assertThatThrownBy(() -> harness(in(SESSIONS), combined).start(1, 2, checkpoint))
                .hasMessageContainingAll(
                        "windows: 10 ms every 5 ms, offset 0 ms in the savepoint, sessions with a gap of 10 ms now",
                        "new uid");
    }

    @Test
    void anotherCalendarOffsetIsRefused() throws Exception {
        ZoneId berlin = ZoneId.of("Europe/Berlin");
        Checkpoint checkpoint = checkpointAt(0, harness(in(Windows.calendar(ChronoUnit.DAYS, berlin)), true));
        var evenings = harness(in(Windows.calendar(ChronoUnit.DAYS, berlin, Duration.ofHours(18))), true);

        assertThatThrownBy(() -> evenings.start(1, 2, checkpoint))
                .hasMessageContaining("DAYS in Europe/Berlin, offset 0 ms in the savepoint");
    }

    @Test
    void anAggregateCanComeToMergeInAnyOrderButNotCeaseTo() throws Exception {
        for (Windows windows : List.of(TUMBLING, SLIDING, SESSIONS)) {
            Checkpoint oneByOne = checkpointAt(50, harness(in(windows), false));
            var flink = harness(in(windows), true).start(1, 1, oneByOne);
            push(flink, 104);
            Checkpoint combined = flink.checkpoint();

            assertThat(rest(flink.start(1, 2, combined))).isNotEmpty().allMatch(result -> result.endsWith(": 2"));
            assertThatThrownBy(() -> harness(in(windows), false).start(1, 2, combined))
                    .hasMessageContaining("merged in any order in the savepoint, and does not now");
        }
    }

    @Test
    void aWindowOfFormat1ThatIsNoneOfTheSlidingOnesIsRefused() throws Exception {
        var old = FlinksOperator.of(in(SESSIONS).aggregate(new RandomJobs.Squares(true)), /* onLate= */ false);
        started.add(old);
        Checkpoint checkpoint = checkpointAt(50, old);

        assertThatThrownBy(() -> harness(in(SLIDING), true).start(1, 1, checkpoint))
                .hasMessageContainingAll("start=103, end=113", "is none of the job's");
    }

    @Test
    void anEventThatWasInFlightToFlinksOwnOperatorIsRefusedWithTheWayOut() throws Exception {
        TypeInformation<Event> events = TypeInformation.of(Event.class);
        DataOutputSerializer inFlight = new DataOutputSerializer(64);
        HarnessCluster.serializer(events).serialize(Event.at(3), inFlight);
        var shipments = HarnessCluster.serializer(ShipmentSerializer.type(events, Types.STRING, Types.LONG));

        assertThatThrownBy(() -> shipments.deserialize(new DataInputDeserializer(inFlight.getCopyOfBuffer())))
                .hasMessageContainingAll("unaligned checkpoint", "Take a savepoint");
    }
}

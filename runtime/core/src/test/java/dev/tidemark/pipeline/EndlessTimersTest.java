package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.testing.Event;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EndlessTimersTest {
    private static final long MINUTE = 60_000;

    /** Beats at this step after its first event, up to a time, and perhaps only while there is input. */
    private record Heartbeat(long step, long until, boolean stopsAtTheEnd)
            implements KeyedProcess<String, Event, Void, Boolean> {
        @Override
        public void onEvent(Event event, Context<String, Void, Boolean> context) {
            context.setTimer(event.time() + MINUTE);
        }

        @Override
        public void onTimer(long time, Context<String, Void, Boolean> context) {
            context.emit(context.inputEnded());
            if (time < until && !(stopsAtTheEnd && context.inputEnded())) {
                context.setTimer(time + step);
            }
        }
    }

    private long beats;

    @Test
    void aHeartbeatThatNeverStopsFailsFinishWithTheWayOut() {
        Pipeline<Event> pipeline = start(new Heartbeat(MINUTE, Long.MAX_VALUE, false), 20);

        assertThatThrownBy(pipeline::finish)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContainingAll("Timers go on setting timers", "key k", "context.inputEnded()");
        assertThat(beats).isBetween(2_100_000L, 2_100_100L);
    }

    @Test
    void aTimerThatSetsItselfAgainFailsAtAnyWatermark() {
        Pipeline<Event> pipeline = start(new Heartbeat(0, Long.MAX_VALUE, false), 1);

        assertThatThrownBy(() -> pipeline.advanceWatermark(0, MINUTE)).hasMessageContaining("for a later time");
    }

    @Test
    void aDayOfMinuteTimersForEachOfManyKeysRunsToItsEnd() {
        start(new Heartbeat(MINUTE, 1440 * MINUTE, false), 3000).finish();

        assertThat(beats).isEqualTo(1440 * 3000);
    }

    @Test
    void aLongJumpOfTheWatermarkHasNoLimit() {
        start(new Heartbeat(1, Long.MAX_VALUE, true), 1).advanceWatermark(0, MINUTE + 2_500_000 - 1);

        assertThat(beats).isEqualTo(2_500_000);
    }

    @Test
    void aHeartbeatCanAskWhetherTheInputHasEnded() {
        var job = Job.over(ASCENDING).keyBy(Event::key).process(new Heartbeat(MINUTE, Long.MAX_VALUE, true));

        assertThat(Pipeline.builder(job).run(List.of(Event.at(0), Event.at(2 * MINUTE + 1))))
                .containsExactly(false, false, true, true);
    }

    private Pipeline<Event> start(Heartbeat heartbeat, int keys) {
        Pipeline<Event> pipeline = Pipeline.builder(
                        Job.over(ASCENDING).keyBy(Event::key).process(heartbeat))
                .start(beat -> beats++);
        IntStream.range(0, keys).forEach(key -> pipeline.push(Event.of("k" + key, 0, 1)));
        return pipeline;
    }
}

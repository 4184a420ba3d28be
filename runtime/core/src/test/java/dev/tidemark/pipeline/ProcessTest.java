package dev.tidemark.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.testing.Event;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProcessTest {
    /** Reports a key that has been silent for 10 ms, with the number of events before the silence. */
    private record Silence() implements KeyedProcess<String, Event, long[], String> {
        @Override
        public void onEvent(Event event, Context<String, long[], String> context) {
            long[] before = context.state();
            if (before != null) {
                context.cancelTimer(before[0]);
            }
            context.setState(new long[] {context.timestamp() + 10, before == null ? 1 : before[1] + 1});
            context.setTimer(context.timestamp() + 10);
        }

        @Override
        public void onTimer(long time, Context<String, long[], String> context) {
            context.emit(context.key() + "@" + time + " after " + context.state()[1]);
            context.setState(null);
        }
    }

    /** Sets a timer at the event's value. A timer at 5 sets another at 3. */
    private record Alarms() implements KeyedProcess<String, Event, Void, String> {
        @Override
        public void onEvent(Event event, Context<String, Void, String> context) {
            context.setTimer(event.value());
        }

        @Override
        public void onTimer(long time, Context<String, Void, String> context) {
            context.emit(context.key() + "@" + time);
            if (time == 5) {
                context.setTimer(3);
            }
        }
    }

    private final List<String> out = new ArrayList<>();

    @Test
    void eachKeyHasItsOwnStateAndTimers() {
        Pipeline<Event> pipeline = start(new Silence());

        pipeline.push(Event.of("a", 1, 0));
        pipeline.push(Event.of("b", 2, 0));
        pipeline.push(Event.of("a", 8, 0));
        assertThat(pipeline.status().openWindows()).isEqualTo(4);
        assertThat(pipeline.status().explanation()).contains("the next timer is due");
        pipeline.advanceWatermark(0, 18);

        assertThat(out).containsExactly("b@12 after 1", "a@18 after 2");
        assertThat(pipeline.status().openWindows()).isZero();
    }

    @Test
    void thereIsOneTimerForEachKeyAndTime() {
        Pipeline<Event> pipeline = start(new Alarms());

        pipeline.push(Event.of("a", 1, 20));
        pipeline.push(Event.of("a", 2, 20));
        pipeline.push(Event.of("b", 3, 20));
        pipeline.finish();

        assertThat(out).containsExactly("a@20", "b@20");
    }

    @Test
    void aTimerInThePastWaitsForTheNextWatermarkUnlessATimerSetIt() {
        Pipeline<Event> pipeline = start(new Alarms());
        pipeline.advanceWatermark(0, 100);

        pipeline.push(Event.of("a", 50, 5));
        assertThat(out).isEmpty();
        pipeline.advanceWatermark(0, 101);

        assertThat(out).containsExactly("a@5", "a@3");
    }

    @Test
    void finishFiresATimerThatWasSetAfterTheSourcesLastWatermark() {
        Pipeline<Event> pipeline = start(new Alarms());
        pipeline.advanceWatermark(0, Long.MAX_VALUE);

        pipeline.push(Event.of("a", 1, Long.MAX_VALUE));
        pipeline.finish();

        assertThat(out).containsExactly("a@" + Long.MAX_VALUE);
    }

    @Test
    void aContextThatWasKeptCannotBeUsedLater() {
        List<KeyedProcess.Context<String, Void, String>> kept = new ArrayList<>();
        this.<Void>start((event, context) -> kept.add(context)).push(Event.at(1));

        assertThatThrownBy(() -> kept.get(0).emit("x")).hasMessageContaining("only inside onEvent and onTimer");
    }

    private <S> Pipeline<Event> start(KeyedProcess<String, Event, S, String> process) {
        return Pipeline.builder(Job.over(Jobs.ASCENDING).keyBy(Event::key).process(process))
                .start(out::add);
    }
}

package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static dev.tidemark.pipeline.Jobs.sum;
import static dev.tidemark.pipeline.Jobs.sums;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.testing.Event;
import dev.tidemark.time.ManualClock;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class BadInputTest {
    private final List<Object> out = new ArrayList<>();

    static Stream<Arguments> mistakes() {
        return Stream.of(
                mistake("The event is null", pipeline -> pipeline.push(null)),
                mistake("key function gave null for a Event", pipeline -> pipeline.push(Event.of(null, 99, 1))),
                mistake("no partition 3; the pipeline has [0]", pipeline -> pipeline.push(3, Event.at(99))),
                mistake("no partition -1", pipeline -> pipeline.advanceWatermark(-1, 99)),
                mistake("no partition 1", pipeline -> pipeline.removePartition(1)),
                mistake("Partition 0 is there already", pipeline -> pipeline.addPartition(0)),
                mistake("must be from 0 to 1048575", pipeline -> pipeline.addPartition(Integer.MAX_VALUE)),
                mistake("stands for no time", pipeline -> pipeline.push(Event.at(Long.MIN_VALUE))),
                mistake("cannot be represented", pipeline -> pipeline.push(Event.at(Long.MAX_VALUE - 3))),
                mistake("cannot be represented", pipeline -> pipeline.push(Event.at(Long.MIN_VALUE + 3))));
    }

    private static Arguments mistake(String message, Consumer<Pipeline<Event>> call) {
        return Arguments.of(message, call);
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void aMistakeGetsAClearErrorAndChangesNothing(String message, Consumer<Pipeline<Event>> call) {
        Pipeline<Event> pipeline = Pipeline.builder(sums(ASCENDING))
                .clock(new ManualClock(Instant.EPOCH))
                .start(out::add);
        pipeline.push(Event.at(1));
        PipelineStatus before = pipeline.status();

        assertThatThrownBy(() -> call.accept(pipeline)).hasMessageContaining(message);

        assertThat(pipeline.status()).isEqualTo(before);
        pipeline.push(Event.at(2));
        pipeline.finish();
        assertThat(out).containsExactly(sum("a", 0, 10, 2));
    }

    @Test
    void aPushAfterTheEndIsRefused() {
        Pipeline<Event> pipeline = Pipeline.builder(sums(ASCENDING)).start(out::add);

        pipeline.finish();
        assertThatThrownBy(() -> pipeline.push(Event.at(1)))
                .hasMessage("push() was refused. The pipeline has finished.");
        pipeline.close();
        assertThatThrownBy(() -> pipeline.push(Event.at(1))).hasMessage("push() was refused. The pipeline is closed.");
    }

    @Test
    void aPushFromTheOwnCallbackIsRefusedAndChangesNothing() {
        AtomicReference<Pipeline<Event>> self = new AtomicReference<>();
        self.set(Pipeline.builder(sums(ASCENDING)).start(result -> {
            assertThatThrownBy(() -> self.get().push(Event.at(15))).hasMessageContaining("own callback");
            assertThat(self.get().status().pushed()).isEqualTo(2);
            out.add(result);
        }));

        self.get().push(Event.at(1));
        self.get().push(Event.at(10));
        self.get().finish();

        assertThat(out).containsExactly(sum("a", 0, 10, 1), sum("a", 10, 20, 1));
    }

    @ParameterizedTest
    @MethodSource("dev.tidemark.pipeline.Jobs#withCalendar")
    void theOutermostValidTimesGetWindowsThatHoldThemWithAnyLateness(Windows windows) {
        long margin = windows.shape().margin();
        var job = Job.over(ASCENDING.withOutOfOrderness(ofDays(1)))
                .window(windows)
                .allowedLateness(ofMillis(Long.MAX_VALUE))
                .aggregate(Aggregates.<Event>maxLong(Event::time));
        List<Event> events = LongStream.range(0, 10)
                .flatMap(i -> LongStream.of(Long.MIN_VALUE + margin + 1 + i, Long.MAX_VALUE - margin - i))
                .mapToObj(Event::at)
                .toList();

        var results = Pipeline.builder(job).run(events);

        assertThat(results).anyMatch(r -> r.value() < 0).anyMatch(r -> r.value() > 0);
        assertThat(results).allMatch(r -> r.start() <= r.value() && r.value() < r.end());
    }
}

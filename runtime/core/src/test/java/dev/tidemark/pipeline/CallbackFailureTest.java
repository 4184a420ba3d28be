package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static dev.tidemark.pipeline.Jobs.skippingNegatives;
import static dev.tidemark.pipeline.Jobs.sum;
import static dev.tidemark.pipeline.Jobs.sums;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tidemark.testing.Event;
import dev.tidemark.testing.RandomRuns;
import dev.tidemark.testing.Run;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

@Timeout(60)
class CallbackFailureTest {
    @RegisterExtension
    final Warnings warnings = new Warnings();

    private final BlockingQueue<Object> out = new LinkedBlockingQueue<>();
    private final BlockingQueue<Throwable> failures = new LinkedBlockingQueue<>();
    private final RuntimeException outage = new IllegalStateException("the database is down");
    private volatile boolean down = true;

    @Test
    void theHandlerGetsEachFailureAndTheItemsComeOnceAndInOrder() {
        Pipeline<Event> pipeline = handled().start(this::store);
        pipeline.push(Event.at(1));
        pipeline.push(Event.at(11));
        pipeline.push(Event.at(21));
        pipeline.tick();
        pipeline.advanceWatermark(0, 22);

        assertThat(failures).hasSize(4).containsOnly(outage);
        assertThat(pipeline.status().pushed()).isEqualTo(3);
        down = false;
        pipeline.tick();
        assertThat(out).containsExactly(sum("a", 0, 10, 1), sum("a", 10, 20, 1));
        assertThat(failures).hasSize(4);
        assertThat(warnings.messages).isEmpty();
    }

    @Test
    void itTakesTheFailureOfOnInvalidToo() {
        Pipeline<Event> pipeline = Pipeline.builder(sums(skippingNegatives()))
                .onInvalid((event, problem) -> store(event))
                .onCallbackFailure(failures::add)
                .start(out::add);
        pipeline.push(Event.of("a", 1, -1));
        down = false;
        pipeline.tick();

        assertThat(failures).containsExactly(outage);
        assertThat(out).containsExactly(Event.of("a", 1, -1));
    }

    @Test
    void aPushThrowsExactlyIfItsEventWasNotTaken() {
        Pipeline<Event> pipeline = handled().maxOpenWindows(3).start(this::store);
        List<Throwable> refusals = new ArrayList<>();
        for (Event event : List.of(
                Event.at(1),
                Event.at(11),
                Event.of(null, 12, 1),
                Event.of("b", 12, 1),
                Event.of("c", 12, 1),
                Event.of("d", 12, 1),
                Event.at(21),
                Event.at(22))) {
            long before = pipeline.status().pushed();
            Throwable thrown = catchThrowable(() -> pipeline.push(event));
            assertThat(pipeline.status().pushed()).isEqualTo(thrown == null ? before + 1 : before);
            if (thrown != null) {
                refusals.add(thrown);
            }
        }

        assertThat(refusals)
                .allSatisfy(refusal -> assertThat(refusal).isNotSameAs(outage).hasNoSuppressedExceptions())
                .satisfiesExactly(
                        refusal -> assertThat(refusal).isInstanceOf(NullPointerException.class),
                        refusal -> assertThat(refusal).hasMessageContaining("3 windows are open"),
                        refusal -> assertThat(refusal).hasMessageContaining("3 windows are open"),
                        refusal -> assertThat(refusal).hasMessageContaining("4 items wait for a callback"));
        assertThat(failures).hasSize(7);
    }

    @Test
    void finishStillThrowsSoThatNoResultIsLostInSilence() {
        Pipeline<Event> pipeline = handled().start(this::store);
        pipeline.push(Event.at(1));

        assertThatThrownBy(pipeline::finish).isSameAs(outage);
        assertThatThrownBy(pipeline::finish).isSameAs(outage);
        down = false;
        pipeline.finish();
        assertThat(failures).hasSize(2);
        assertThat(out).containsExactly(sum("a", 0, 10, 1));
    }

    @Test
    void theHandlerMayAskForTheStatusAndIsLoggedOnceIfItThrows() {
        var pipeline = new AtomicReference<Pipeline<Event>>();
        List<String> explanations = new ArrayList<>();
        pipeline.set(handled()
                .onCallbackFailure(failure -> {
                    explanations.add(pipeline.get().status().explanation());
                    pipeline.get().push(Event.at(12));
                })
                .start(this::store));
        pipeline.get().push(Event.at(1));
        pipeline.get().push(Event.at(11));
        pipeline.get().push(Event.at(11));

        assertThat(explanations).hasSize(2).allMatch(text -> text.contains("the sink, which threw"));
        assertThat(warnings.messages)
                .singleElement()
                .asString()
                .contains("onCallbackFailure handler threw", "push() was called from inside");
        assertThat(pipeline.get().status().pushed()).isEqualTo(3);
    }

    @Test
    void onALivePipelineNeitherPushersNorCloseNorTheLogSeeTheFailure() throws InterruptedException {
        try (Pipeline<Event> pipeline = handled().watermarkInterval(ofMillis(1)).startLive(this::store)) {
            pipeline.push(Event.at(1));
            pipeline.push(Event.at(11));
            assertThat(failures.take()).isSameAs(outage);
            for (int i = 0; i < 1_000; i++) {
                pipeline.push(Event.at(12));
            }
            down = false;
            assertThat(out.take()).isEqualTo(sum("a", 0, 10, 1));

            down = true;
            failures.clear();
            pipeline.push(Event.at(21));
            assertThat(failures.take()).isSameAs(outage);
        }
        assertThat(out).isEmpty();
        assertThat(warnings.messages).singleElement().asString().contains("1 items that a callback had not accepted");
    }

    @Test
    void theStatusAnswersWhileTheHandlerBlocks() throws InterruptedException {
        Semaphore goOn = new Semaphore(0);
        var builder = handled().watermarkInterval(ofMillis(1)).onCallbackFailure(failure -> {
            if (Thread.currentThread().getName().equals("tidemark-ticker")) {
                failures.add(failure);
                goOn.acquireUninterruptibly();
            }
        });
        try (Pipeline<Event> pipeline = builder.startLive(this::store)) {
            pipeline.push(Event.at(1));
            pipeline.push(Event.at(11));
            failures.take();
            String explanation = pipeline.status().explanation();
            down = false;
            goOn.release();

            assertThat(explanation).contains("onCallbackFailure, which has not returned");
        }
    }

    @Test
    void randomJobsGiveTheHandlerWhatTheCallerWouldHaveGot() {
        int refusals = 0;
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed * 7919L);
            var job = RandomRuns.windows(Job.over(ASCENDING).keyBy(Event::key), Aggregates.count(), true, random);
            List<Throwable> handled = new ArrayList<>();
            Run plain = new Run(job);
            Run withHandler = new Run(job, builder -> builder.onCallbackFailure(handled::add));
            for (Consumer<Run> call : RandomRuns.script(1, 100, random)) {
                if (random.nextInt(30) == 0) {
                    plain.restart();
                    withHandler.restart();
                }
                call.accept(plain);
                call.accept(withHandler);
            }

            assertThat(withHandler.trace)
                    .as("seed %d", seed)
                    .isEqualTo(plain.trace.stream()
                            .filter(line -> !line.equals("refused"))
                            .toList());
            assertThat(handled).as("seed %d", seed).hasSize(plain.trace.size() - withHandler.trace.size());
            refusals += handled.size();
        }
        assertThat(refusals).isGreaterThan(100);
    }

    private PipelineBuilder<Event, WindowResult<String, Long>> handled() {
        return Pipeline.builder(sums(ASCENDING)).onCallbackFailure(failures::add);
    }

    private void store(Object item) {
        if (down) {
            throw outage;
        }
        out.add(item);
    }
}

package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static dev.tidemark.pipeline.Jobs.sum;
import static dev.tidemark.pipeline.Jobs.sums;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tidemark.testing.Event;
import dev.tidemark.testing.Run;
import dev.tidemark.time.ManualClock;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(60)
class LivePipelineTest {
    @RegisterExtension
    final Warnings warnings = new Warnings();

    private final BlockingQueue<Object> out = new LinkedBlockingQueue<>();

    @AfterEach
    void noThreadIsLeftBehind() {
        assertThat(Thread.getAllStackTraces().keySet())
                .extracting(Thread::getName)
                .doesNotContain("tidemark-ticker");
    }

    @Test
    void itTicksItself() throws InterruptedException {
        try (Pipeline<Event> pipeline = Pipeline.builder(sums(ASCENDING)).startLive(out::add)) {
            pipeline.push(Event.at(1));
            pipeline.push(Event.at(10));

            assertThat(out.take()).isEqualTo(sum("a", 0, 10, 1));
        }
    }

    @Test
    void manyThreadsPushAndNothingIsLost() {
        long[] total = {0};
        try (Pipeline<Event> pipeline = eager().partitions(4).startLive(result -> total[0] += result.value())) {
            IntStream.range(0, 4)
                    .mapToObj(partition -> inThread(() -> {
                        for (int time = 0; time < 50_000; time++) {
                            pipeline.push(partition, Event.of("k" + time % 7, time, 1));
                        }
                    }))
                    .toList()
                    .forEach(CompletableFuture::join);
            pipeline.finish();

            assertThat(total[0]).isEqualTo(200_000);
            assertThat(pipeline.status().windowed()).isEqualTo(200_000);
        }
    }

    @Test
    void aSlowSinkMakesPushersWaitAndDropsNothing() throws InterruptedException {
        Semaphore permits = new Semaphore(0);
        try (Pipeline<Event> pipeline = eager().startLive(result -> {
            out.add(result);
            permits.acquireUninterruptibly();
        })) {
            pipeline.push(Event.at(1));
            CompletableFuture<Void> releasing = inThread(() -> pipeline.push(Event.at(10)));
            assertThat(out.take()).isEqualTo(sum("a", 0, 10, 1));
            Thread pusher = new Thread(() -> pipeline.push(Event.at(11)));
            pusher.start();
            while (pusher.isAlive() && pusher.getState() != Thread.State.WAITING) {
                Thread.sleep(1);
            }
            assertThat(pusher.isAlive()).isTrue();

            permits.release(2);
            pusher.join();
            releasing.join();
            pipeline.finish();

            assertThat(out).containsExactly(sum("a", 10, 20, 2));
        }
    }

    @Test
    void aFailureOnTheTickingThreadThatHasPassedIsOnlyLogged() throws InterruptedException {
        ManualClock clock = new ManualClock(Instant.EPOCH);
        AtomicBoolean failed = new AtomicBoolean();
        try (Pipeline<Event> pipeline = byClock(clock).startLive(result -> {
            if (!failed.getAndSet(true)) {
                throw new IllegalStateException("disk full");
            }
            out.add(result);
        })) {
            pipeline.push(Event.at(0));
            clock.advance(ofMillis(10));
            assertThat(out.take()).isEqualTo(sum("a", 0, 10, 1));

            pipeline.push(Event.at(0));
            pipeline.finish();

            assertThat(out).containsExactly(sum("a", 10, 20, 1));
        }
        assertThat(warnings.messages).singleElement().asString().contains("ticking thread", "disk full");
    }

    @Test
    void aFailureThatGoesOnIsLoggedOnceAndShownByStatusAndCloseThrowsNothingOnceItHasPassed()
            throws InterruptedException {
        ManualClock clock = new ManualClock(Instant.EPOCH);
        AtomicBoolean full = new AtomicBoolean(true);
        Semaphore attempts = new Semaphore(0);
        try (Pipeline<Event> pipeline = byClock(clock).startLive(result -> {
            if (full.get()) {
                attempts.release();
                throw new IllegalStateException("disk full");
            }
            out.add(result);
        })) {
            pipeline.push(Event.at(0));
            clock.advance(ofMillis(10));
            attempts.acquire(3);
            assertThat(pipeline.status().explanation()).startsWith("Results wait for the sink");
            assertThatThrownBy(pipeline::tick).hasMessage("disk full");
            attempts.drainPermits();
            attempts.acquire(2);

            full.set(false);
            assertThat(out.take()).isEqualTo(sum("a", 0, 10, 1));
        }
        assertThat(warnings.messages).singleElement().asString().contains("disk full");
    }

    @Test
    void aFailureOnAnItemThatWasRestoredIsLoggedToo() throws InterruptedException {
        Run before = new Run(sums(ASCENDING));
        before.push(Event.at(1));
        before.refusing = true;
        before.push(Event.at(10));
        Pipeline<Event> pipeline = eager().restore(before.pipeline.snapshot(Map.of()))
                .startLive(result -> {
                    out.add(result);
                    throw new IllegalStateException("disk full");
                });
        out.take();

        assertThatThrownBy(pipeline::close).hasMessage("disk full");
        assertThat(warnings.messages).singleElement().asString().contains("ticking thread");
    }

    @Test
    void aFailureThatStopsThePipelineOnTheTickingThreadIsLoggedAndReachesTheNextCall() throws InterruptedException {
        var job = sums(ASCENDING)
                .then(sums -> sums.filter(sum -> {
                            out.add(sum);
                            throw new ArithmeticException("broken");
                        })
                        .window(Jobs.TENS)
                        .aggregate(Aggregates.count()));
        Pipeline<Event> pipeline = Pipeline.builder(job).startLive(result -> {});
        pipeline.push(Event.at(1));
        // A tick that is already due runs inside the push.
        Throwable inPush = catchThrowable(() -> pipeline.push(Event.at(10)));
        out.take();

        assertThatThrownBy(() -> pipeline.push(Event.at(11))).hasRootCauseMessage("broken");
        pipeline.close();
        assertThat(warnings.messages)
                .filteredOn(line -> line.contains("has stopped"))
                .hasSize(inPush == null ? 1 : 0);
    }

    @Test
    void statusAndWatermarkAnswerWhileTheSinkBlocks() throws InterruptedException {
        Semaphore permits = new Semaphore(0);
        try (Pipeline<Event> pipeline = eager().startLive(result -> {
            out.add(result);
            permits.acquireUninterruptibly();
        })) {
            pipeline.push(Event.at(1));
            CompletableFuture<Void> releasing = inThread(() -> pipeline.push(Event.at(10)));
            out.take();

            Thread.currentThread().interrupt();
            PipelineStatus status = pipeline.status();
            boolean stillInterrupted = Thread.interrupted();
            long watermark = pipeline.watermark();
            permits.release(2);
            releasing.join();
            pipeline.finish();

            assertThat(status.explanation()).isEqualTo("Results wait for the sink, which has not returned.");
            assertThat(status.helpfulAttribute()).isEmpty();
            assertThat(status.windowed()).isEqualTo(2);
            assertThat(watermark).isEqualTo(9);
            assertThat(stillInterrupted).isTrue();
        }
    }

    @ParameterizedTest
    @MethodSource("dev.tidemark.pipeline.Jobs#allKinds")
    void askingFromInsideAndOutsideACallbackChangesNoResult(Windows windows) {
        var job = sums(ASCENDING, windows);
        List<Event> events = IntStream.range(0, 6)
                .mapToObj(i -> Event.of("k" + i % 2, 4L * i, i))
                .toList();
        AtomicReference<Pipeline<Event>> self = new AtomicReference<>();
        try (Pipeline<Event> pipeline = Pipeline.builder(job).startLive(result -> {
            CompletableFuture<Void> outside = inThread(self.get()::status);
            self.get().status();
            outside.join();
            out.add(result);
        })) {
            self.set(pipeline);
            events.forEach(pipeline::push);
            pipeline.advanceWatermark(0, 19);
            pipeline.finish();
        }
        assertThat(out)
                .containsExactlyInAnyOrderElementsOf(Pipeline.builder(job).run(events));
    }

    @Test
    void aFailureThatNoCallHasReportedComesFromClose() throws InterruptedException {
        ManualClock clock = new ManualClock(Instant.EPOCH);
        Pipeline<Event> pipeline = byClock(clock).startLive(result -> {
            out.add(result);
            throw new IllegalStateException("disk full");
        });
        pipeline.push(Event.at(0));
        clock.advance(ofMillis(10));
        out.take();

        assertThatThrownBy(pipeline::close).hasMessage("disk full");
        assertThat(warnings.messages)
                .satisfiesExactly(
                        first -> assertThat(first).contains("ticking thread", "disk full"),
                        second -> assertThat(second).contains("that a callback had not accepted"));
    }

    @Test
    void closingFromTheTickingThreadIsRefusedAndDoesNotDeadlock() throws InterruptedException {
        AtomicReference<Pipeline<Event>> self = new AtomicReference<>();
        try (Pipeline<Event> pipeline = eager().startLive(result -> out.add(catchThrowable(self.get()::close)))) {
            self.set(pipeline);
            pipeline.push(Event.at(1));
            pipeline.push(Event.at(10));

            assertThat(out.take()).asString().contains("from inside the pipeline's own callback");
        }
    }

    private static PipelineBuilder<Event, WindowResult<String, Long>> eager() {
        return Pipeline.builder(sums(ASCENDING)).watermarkInterval(ofMillis(1));
    }

    private static PipelineBuilder<Event, WindowResult<String, Long>> byClock(ManualClock clock) {
        return Pipeline.builder(sums(WatermarkStrategy.<Event>forProcessingTime()))
                .clock(clock)
                .watermarkInterval(ofMillis(1));
    }

    private static CompletableFuture<Void> inThread(Runnable work) {
        return CompletableFuture.runAsync(work, task -> new Thread(task).start());
    }
}

package dev.tidemark.kafka.consumer;

import static dev.tidemark.kafka.consumer.Rig.awaitPushed;
import static dev.tidemark.kafka.consumer.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.pipeline.Job;
import dev.tidemark.window.WindowResult;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A run with {@code peek} and {@code onCallbackFailure}. */
class InAServiceTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final Job<Reading, WindowResult<String, Long>> job = Reading.perSecond(ReadingWatermarks.strategy());

    @Test
    void anotherThreadSeesTheOpenWindowsWhileTheRunReads() throws Exception {
        rig.create(1);
        rig.send(0, "a,0", "b,1000");
        KafkaPipeline run = rig.start(rig.builder(job));
        awaitPushed(run, 2);
        assertThat(run.peek(job)).map(Reading::brief).containsExactly("b@1000=1");

        var peeks = CompletableFuture.runAsync(() -> {
            for (long seen = 0; seen < 5_000; ) {
                long count = run.peek(job, "a").stream()
                        .mapToLong(WindowResult::value)
                        .sum();
                assertThat(count).isGreaterThanOrEqualTo(seen);
                seen = count;
            }
        });
        rig.kafka.send(rig.topic, 0, Collections.nCopies(5_000, "a,1001"));
        peeks.join();

        assertThat(run.peek(job)).map(Reading::brief).containsExactlyInAnyOrder("a@1000=5000", "b@1000=1");
        assertThat(rig.results).containsExactly("a@0=1");
        assertThatThrownBy(() -> run.peek(Reading.perSecond(ReadingWatermarks.strategy())))
                .hasMessageContaining("another job");
        run.close();
        assertThatThrownBy(() -> run.peek(job)).hasMessage("peek() was refused. The run is closed.");
    }

    @Test
    void restoredWindowsCanBeSeenWhileNoBrokerAnswers() throws Exception {
        rig.create(1);
        rig.send(0, "a,0", "a,1");
        try (KafkaPipeline run = rig.start(rig.builder(job))) {
            awaitPushed(run, 2);
        }
        try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
            rig.properties.put("bootstrap.servers", "127.0.0.1:" + silent.getLocalPort());
            try (KafkaPipeline run = rig.start(rig.builder(job))) {
                Rig.awaitAlive(run, 0);

                assertThat(run.peek(job, "a")).map(Reading::brief).containsExactly("a@0=2");
            }
        }
    }

    @Test
    void aSinkThatPeeksStopsTheRunAndLaterPeeksSayWhy() throws Exception {
        rig.create(1);
        rig.send(0, "a,0", "a,1000");
        var self = new CompletableFuture<KafkaPipeline>();
        KafkaPipeline run =
                rig.closeLater(rig.builder(job).start(result -> self.join().peek(job)));
        self.complete(run);

        assertThatThrownBy(run::await).hasMessageContaining("peek() was called from inside");
        assertThatThrownBy(() -> run.peek(job))
                .hasMessage("peek() was refused. The run has failed.")
                .hasCauseInstanceOf(KafkaPipelineException.class);
    }

    @Test
    void withAHandlerTheRunOutlastsItsSinkAndLosesNoResultOverARestart() throws Exception {
        rig.create(1);
        rig.send(0, "a,0", "a,1000", "a,2000");
        var down = new AtomicBoolean(true);
        var failures = new AtomicInteger();
        Consumer<WindowResult<String, Long>> sink = result -> {
            if (down.get()) {
                throw new IllegalStateException("the database is down");
            }
            rig.results.add(Reading.brief(result));
        };
        var builder =
                rig.builder(job).pipeline(options -> options.onCallbackFailure(failure -> failures.incrementAndGet()));
        try (KafkaPipeline run = builder.start(sink)) {
            awaitPushed(run, 3);
            assertThat(run.status().running()).isTrue();
            assertThat(run.status().toString()).contains("the sink, which threw");
        }

        failures.set(0);
        rig.closeLater(builder.start(sink));
        eventually(() -> assertThat(failures).hasPositiveValue());
        down.set(false);
        eventually(() -> assertThat(List.copyOf(rig.results)).containsExactly("a@0=1", "a@1000=1"));
    }

    @Test
    void aSinkThatStaysDownStopsTheRunAtMaxOpenWindows() throws Exception {
        rig.create(1);
        rig.sendSteps(0, "a", 1000, 10_000);
        KafkaPipeline run = rig.closeLater(rig.builder(job)
                .pipeline(options -> options.maxOpenWindows(4).onCallbackFailure(failure -> {}))
                .start(result -> {
                    throw new IllegalStateException("the database is down");
                }));

        assertThatThrownBy(run::await).hasMessageContaining("4 items wait for a callback that keeps throwing");
    }
}

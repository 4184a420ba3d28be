package dev.tidemark.samples.service;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.annotation.PreDestroy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Runs the job for as long as the service runs, and saves its state. */
@Component
class Latencies {
    private static final Logger LOG = LoggerFactory.getLogger(Latencies.class);
    private static final Job<Request, WindowResult<String, Latency>> PER_MINUTE = Job.over(RequestWatermarks.strategy())
            .keyBy(Request::getEndpoint)
            .window(Windows.tumbling(Duration.ofMinutes(1)))
            .aggregate(LatencyAggregate.create());

    private final Path file;
    private final ClosedWindows closed;
    private final Pipeline<Request> pipeline;

    Latencies(@Value("${latency.folder}") String folder, ClosedWindows closed, MeterRegistry meters)
            throws IOException {
        this.file = Path.of(folder, "open.snapshot");
        this.closed = closed;
        var builder = Pipeline.builder(PER_MINUTE).onCallbackFailure(e -> LOG.error("A result was not stored", e));
        if (Files.exists(file)) {
            builder.restore(Snapshot.load(file));
        }
        pipeline = builder.startLive(closed::add);

        Gauge.builder("tidemark.windows.open", () -> pipeline.status().openWindows())
                .register(meters);
        Gauge.builder("tidemark.events.taken", () -> pipeline.status().pushed()).register(meters);
        Gauge.builder("tidemark.events.late", () -> pipeline.status().late()).register(meters);
    }

    void push(Request request) {
        pipeline.push(request);
    }

    List<WindowResult<String, Latency>> open(@Nullable String endpoint) {
        return endpoint == null ? pipeline.peek(PER_MINUTE) : pipeline.peek(PER_MINUTE, endpoint);
    }

    /** The snapshot no longer has the windows that fired before it, so those must be on the disk first. */
    @Scheduled(initialDelayString = "10s", fixedDelayString = "10s")
    synchronized void save() throws IOException {
        Snapshot snapshot = pipeline.snapshot(Map.of());
        closed.save();
        snapshot.save(file);
    }

    @PreDestroy
    void stop() throws IOException {
        try (pipeline) {
            save();
        }
    }
}

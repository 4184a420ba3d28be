package dev.tidemark.samples.service;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import java.time.Instant;
import java.util.Objects;

@WatermarkPolicy(outOfOrderness = "5s", advanceAfter = "10s", maxFuture = "1m")
public final class Request {
    private final String endpoint;
    private final long millis;

    @EventTime
    private final Instant at;

    public Request(String endpoint, long millis, Instant at) {
        this.endpoint = Objects.requireNonNull(endpoint, "The endpoint is missing");
        this.millis = millis;
        this.at = at;
    }

    public String getEndpoint() {
        return endpoint;
    }

    public long getMillis() {
        return millis;
    }

    public Instant getAt() {
        return at;
    }
}

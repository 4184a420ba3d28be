package dev.tidemark.samples.flink;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.OnInvalid;
import dev.tidemark.annotations.WatermarkPolicy;

/**
 * A request, which reads {@code {"page": "/home", "bytes": 512, "at": "2024-05-01T12:00:03Z"}} in the topic.
 *
 * <p>An empty partition is given up on after 3 seconds, and time moves on by itself after 5 seconds without a click.
 * These are short so that the demo is. In production, make both longer than any pause of the producers or the broker.
 */
@WatermarkPolicy(outOfOrderness = "5s", idleAfter = "3s", advanceAfter = "5s", maxFuture = "1h")
public record Click(
        String page,
        long bytes,
        @EventTime(onInvalid = OnInvalid.SKIP) String at) {}

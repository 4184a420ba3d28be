package dev.tidemark.kafka;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.OnInvalid;
import dev.tidemark.annotations.WatermarkPolicy;
import java.time.Instant;

/** The event of these tests, which reads {@code page,time} in a topic. */
@WatermarkPolicy(outOfOrderness = "5s", maxFuture = "1h")
record Click(
        String page, @EventTime(onInvalid = OnInvalid.SKIP) String at) {
    static final Instant NOON = Instant.parse("2024-05-01T12:00:00Z");

    static Click at(long millisAfterNoon) {
        return new Click("a", NOON.plusMillis(millisAfterNoon).toString());
    }

    static Click parse(String line) {
        String[] cells = line.split(",", -1);
        return new Click(cells[0], cells[1]);
    }

    String line() {
        return page + "," + at;
    }
}

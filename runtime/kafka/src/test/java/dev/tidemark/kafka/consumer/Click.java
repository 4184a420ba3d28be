package dev.tidemark.kafka.consumer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;

/** The event of the manual. */
@WatermarkPolicy(outOfOrderness = "5s", idleAfter = "1m", advanceAfter = "1m")
record Click(String page, long bytes, @EventTime String at) {
    static Click parse(String topic, byte[] value) {
        String[] cells = new String(value, UTF_8).split(",", -1);
        return new Click(cells[0], Long.parseLong(cells[1]), cells[2]);
    }
}

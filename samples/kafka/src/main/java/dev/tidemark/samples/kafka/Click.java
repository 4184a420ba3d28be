package dev.tidemark.samples.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;

/** A click, written as {@code /home,500,2025-06-01T12:00:03Z}. */
@WatermarkPolicy(outOfOrderness = "5s")
public record Click(String page, long bytes, @EventTime String at) {
    static Click parse(String topic, byte[] value) {
        String[] cells = new String(value, UTF_8).split(",", -1);
        if (cells.length != 3) {
            throw new IllegalArgumentException("A click has 3 cells, but this has " + cells.length);
        }
        return new Click(cells[0], Long.parseLong(cells[1]), cells[2]);
    }
}

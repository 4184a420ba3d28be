package dev.tidemark.processor.summary;

import java.math.BigDecimal;
import java.util.OptionalLong;

/** An event that the compiler knows only from a class file, as one from a jar. */
public record Sample(
        int arrival,
        String key,
        long time,
        int small,
        long large,
        double ratio,
        Double maybe,
        BigDecimal price,
        String word,
        Kind kind,
        OptionalLong extra,
        Part part) {
    public enum Kind {
        RED,
        GREEN,
        BLUE
    }

    @SuppressWarnings("ArrayRecordComponent") // Summaries must cope with arrays.
    public record Part(short size, byte[] bytes) {}
}

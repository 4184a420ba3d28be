package dev.tidemark.processor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Shows generated code for review. Refresh the files with {@code -Dtidemark.golden.refresh}. */
class GoldenFilesTest {
    private static final Path GOLDEN = Path.of("src/test/resources/golden");

    private static final Compiled COMPILED = Javac.compile("""
            package shop;
            @WatermarkPolicy(outOfOrderness = "5s", punctuatedBy = "kind == FLUSH || (batch.last && seq % 100 == 0)")
            public record Click(Kind kind, Batch batch, long seq, @EventTime Instant at) {
                public enum Kind { VIEW, FLUSH }
                public record Batch(boolean last) {}
            }
            """, """
            package shop;
            @WatermarkPolicy(punctuatedBy = "heartbeat", watermarkFrom = "upTo", timeLag = "1h", idleAfter = "1m",
                    advanceAfter = "10s", maxFuture = "5m")
            final class Lines {
                @EventTime(onInvalid = SKIP) static long time(String line) { return Long.parseLong(line); }
                static boolean heartbeat(String line) { return line.endsWith("000"); }
                static Optional<Instant> upTo(String line) { return Optional.empty(); }
            }
            """, """
            package shop;
            @Summary(Candle.Trade.class)
            public record Candle(
                    @Count long trades,
                    @Count(where = "side == SELL") long sells,
                    @First("price") double open, @Max("price") double high, @Last("price") double close,
                    @Sum("size") long volume, @Mean("size") double meanSize, @Min("size") int smallest,
                    @StdDev(value = "price", where = "side == SELL") Double sellSpread,
                    @Sum(value = "fee.amount", where = "size > 100") BigDecimal largeFees,
                    @Max("fee.paid") Optional<Instant> lastPaid,
                    @Distinct("trader") long traders) {
                public enum Side { BUY, SELL }
                public record Fee(BigDecimal amount, Instant paid) {}
                public record Trade(String trader, Side side, double price, int size, Optional<Fee> fee) {}
            }
            """);

    @Test
    void generatedSourceIsAsReviewed() throws IOException {
        assertThat(COMPILED.generatedSources()).hasSize(7);
        for (Map.Entry<String, String> source : COMPILED.generatedSources().entrySet()) {
            Path file = GOLDEN.resolve(source.getKey().replace("shop.", "") + ".java");
            if (Boolean.getBoolean("tidemark.golden.refresh")) {
                Files.createDirectories(GOLDEN);
                Files.writeString(file, source.getValue());
            }
            assertThat(source.getValue()).as(file.toString()).isEqualTo(Files.readString(file));
        }
    }

    @Test
    void theReviewedCodeRuns() {
        assertThat(COMPILED.timeOf("shop.Click", null, null, 1, java.time.Instant.ofEpochMilli(42)))
                .isEqualTo(42);
        assertThat(COMPILED.assigner("shop.Lines").extractTimestamp("42", -1)).isEqualTo(42);
    }
}

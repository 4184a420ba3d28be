package dev.tidemark.benchmarks;

import java.util.Map;
import java.util.function.LongSupplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Text to epoch milliseconds. The texts are too many for the branch predictor to learn. */
@State(Scope.Benchmark)
public class TextBenchmark {
    static final int TEXTS = 100_000;

    @Param
    public TextParser parser = TextParser.TIDEMARK_ISO;

    @Param("false")
    public boolean scattered;

    private LongSupplier work = () -> 0;

    static Table table(Jmh jmh) {
        Table table = new Table("ns per timestamp", "In a stream", "of Tidemark", "Scattered", "of Tidemark", "Bytes");
        for (TextParser parser : TextParser.values()) {
            boolean iso = parser.format == TextFormat.ISO;
            TextParser ours = iso ? TextParser.TIDEMARK_ISO : TextParser.TIDEMARK_PATTERN;
            Jmh.Score inStream = measure(jmh, parser, false);
            double scattered = measure(jmh, parser, true).nanos();
            table.row(
                    (iso ? "ISO: " : "Pattern: ") + parser.label,
                    inStream.nanos(),
                    Table.ratio(inStream.nanos(), measure(jmh, ours, false).nanos()),
                    scattered,
                    Table.ratio(scattered, measure(jmh, ours, true).nanos()),
                    Math.round(inStream.bytes()));
        }
        return table;
    }

    private static Jmh.Score measure(Jmh jmh, TextParser parser, boolean scattered) {
        return jmh.perEvent(TextBenchmark.class, "parse", TEXTS, Map.of("parser", parser, "scattered", scattered));
    }

    @Setup
    public void build() {
        work = parser.over(parser.format.texts(TEXTS, scattered));
        Jmh.compactHeap();
    }

    @Benchmark
    public long parse() {
        return work.getAsLong();
    }
}

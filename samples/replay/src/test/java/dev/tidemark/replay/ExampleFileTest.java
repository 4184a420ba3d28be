package dev.tidemark.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.CommandSpec;

/** Generates example.csv. Run it with {@code -Dexample.update=true} to write the file anew. */
class ExampleFileTest {
    static final Path EXAMPLE = Path.of("example.csv");

    private record Order(long arrival, String row) {}

    /** Ten minutes of made-up orders. All cross a slow network, and two regions each have a spell of congestion. */
    private static String generate() {
        Random random = new Random(7);
        List<String> regions = List.of("eu", "us", "asia");
        long start = Instant.parse("2025-03-01T09:00:00Z").toEpochMilli();
        List<Order> orders = new ArrayList<>();
        for (int i = 0; i < 3000; i++) {
            long time = i * 200L + random.nextInt(200);
            int region = random.nextInt(regions.size());
            double typical = 250 + 100 * region;
            typical += region == 1 ? bump(time, 190_000, 30_000) * 2200 : 0;
            typical += region == 2 ? bump(time, 440_000, 16_000) * 6000 : 0;
            long delay = (long) (typical * StrictMath.exp(0.65 * random.nextGaussian()));
            orders.add(new Order(
                    time + delay,
                    Instant.ofEpochMilli(start + time) + "," + regions.get(region) + "," + (1 + random.nextInt(90))));
        }
        return orders.stream()
                .sorted(Comparator.comparingLong(Order::arrival))
                .map(Order::row)
                .collect(Collectors.joining("\n", "time,region,amount\n", "\n"));
    }

    private static double bump(long time, long middle, double width) {
        return StrictMath.exp(-StrictMath.pow((time - middle) / width, 2));
    }

    @Test
    void theShippedFileIsTheGeneratedOne() throws IOException {
        if (Boolean.getBoolean("example.update")) {
            Files.writeString(EXAMPLE, generate());
        }
        assertThat(EXAMPLE).hasContent(generate());
    }

    @Test
    void theManualShowsWhatTheToolPrints() throws IOException {
        String printed = Run.of(EXAMPLE, "--time", "time", "--key", "region", "--window", "10s", "--sum", "amount")
                .output();

        assertThat(Files.readString(Path.of("../../docs/reference/choosing-a-bound.md")))
                .contains(printed);
    }

    @Test
    void theToolsPageShowsARealRecordAndEveryOption() throws IOException {
        Path log = Path.of("src/test/resources/shapes/date-and-time.csv");
        String options = "--time date --time time --zone UTC";
        String record = Run.of(log, options.split(" ")).record();

        assertThat(Files.readString(Path.of("../../docs/reference/replay.md")))
                .contains(Files.readString(log), options, record.substring(record.indexOf('@')))
                .contains(CommandSpec.forAnnotatedObject(new Options()).options().stream()
                        .map(option -> "`" + option.longestName())
                        .toList());
    }
}

package dev.tidemark.benchmarks.kafka;

import static java.time.Duration.ofSeconds;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;

/** The JVM of one contender. It reads the topic again and again, and prints the median cost and what the results were. */
final class Passes {
    private static final Duration WARM_UP = ofSeconds(9);
    private static final Duration MEASUREMENT = ofSeconds(4);
    private static final int FEWEST = 3;

    private Passes() {}

    public static void main(String[] args) throws Exception {
        Contender contender = Contender.valueOf(args[0]);
        Callable<Pass> pass = () -> contender.read(FlightWindows.valueOf(args[1]), args[2], Long.parseLong(args[3]));
        repeat(pass, WARM_UP, 1);
        List<Pass> passes = repeat(pass, MEASUREMENT, FEWEST);
        double[] nanos =
                passes.stream().mapToDouble(Pass::nanosPerRecord).sorted().toArray();
        double median = nanos[nanos.length / 2];
        System.err.printf(
                Locale.ROOT,
                "%s %s: %.0f ns, from %.0f to %.0f in %d passes%n",
                contender,
                args[1],
                median,
                nanos[0],
                nanos[nanos.length - 1],
                nanos.length);
        System.out.println(
                median + " " + passes.stream().map(Pass::results).distinct().toList());
    }

    private static List<Pass> repeat(Callable<Pass> pass, Duration atLeast, int fewest) throws Exception {
        List<Pass> passes = new ArrayList<>();
        long start = System.nanoTime();
        while (passes.size() < fewest || System.nanoTime() - start < atLeast.toNanos()) {
            passes.add(pass.call());
        }
        return passes;
    }
}

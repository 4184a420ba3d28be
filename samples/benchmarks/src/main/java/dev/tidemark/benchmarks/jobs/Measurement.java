package dev.tidemark.benchmarks.jobs;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;

/**
 * Times one workload with one contender, in a JVM of its own. The arguments are the workload, the contender, the state
 * backend, and the seconds that a run is to take, as in {@code sliding tidemark rocksdb 4}. It prints ns an event.
 */
public final class Measurement {
    private static final int RUNS = 2;
    private static final long FIRST_EVENTS = 4_000;
    private static final double MOST_GROWTH = 32;

    private Measurement() {}

    public static void main(String[] args) throws Exception {
        FlinkWorkload workload = FlinkWorkload.named(args[0]);
        Contender contender = Contender.valueOf(args[1].toUpperCase(Locale.ROOT));
        double target = Double.parseDouble(args[3]) * 1e9;
        Object[] keys = contender.keys(workload);
        Cluster cluster = new Cluster();
        try {
            // The runs that warm the JVM also find how many events fill the time.
            long events = FIRST_EVENTS;
            cluster.run(workload, contender, args[2], keys, events);
            long fewest = Math.max(FIRST_EVENTS, workload.fewestEvents(contender));
            // Two runs in a row must come near the time, since the JIT can still be busy for the whole of one.
            for (int near = 0; near < 2; ) {
                double growth = target
                        / (double) cluster.run(workload, contender, args[2], keys, events)
                                .nanos();
                events = Math.max(fewest, (long) ((double) events * Math.min(MOST_GROWTH, growth)));
                near = growth > 1.5 ? 0 : near + 1;
            }
            long nanos = 0;
            for (int run = 0; run < RUNS; run++) {
                nanos += cluster.run(workload, contender, args[2], keys, events).nanos();
            }
            double cost = (double) nanos / (double) (RUNS * events);
            System.err.printf(
                    Locale.ROOT, "%s: %.1f ns, %d runs of %,d events%n", String.join(" ", args), cost, RUNS, events);
            System.out.println(cost);
        } finally {
            cluster.stop();
        }
    }

    static double fork(FlinkWorkload workload, Contender contender, String backend, int seconds) {
        // The heap is touched in advance, or whoever allocates would pay for page faults as well.
        String heap = workload.keyCount() > 1_000 ? "2g" : "1g";
        try {
            Process process = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-Xms" + heap,
                            "-Xmx" + heap,
                            "-XX:+UseG1GC",
                            "-XX:+AlwaysPreTouch",
                            "-classpath",
                            System.getProperty("java.class.path"),
                            Measurement.class.getName(),
                            workload.name(),
                            contender.name(),
                            backend,
                            String.valueOf(seconds))
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.onExit().join().exitValue() != 0) {
                throw new IllegalStateException("The job " + workload + " failed on " + contender);
            }
            return Double.parseDouble(output);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

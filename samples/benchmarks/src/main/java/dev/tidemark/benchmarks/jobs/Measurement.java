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

    /** The warm-up lasts this long at least, since one cold run can fill the time while the JIT is still at work. */
    private static final long WARM_UP_NANOS = 5_000_000_000L;

    private Measurement() {}

    public static void main(String[] args) throws Exception {
        FlinkWorkload workload = FlinkWorkload.named(args[0]);
        Contender contender = Contender.valueOf(args[1].toUpperCase(Locale.ROOT));
        Object[] keys = contender.keys(workload);
        Cluster cluster = new Cluster();
        try {
            System.out.println(nanosPerEvent(cluster, workload, contender, args[2], keys, Double.parseDouble(args[3])));
        } finally {
            cluster.stop();
        }
    }

    /** Warms this JVM, and then times runs of about this many seconds. */
    public static double nanosPerEvent(
            Cluster cluster, TimedJob job, Contender contender, String backend, Object[] prebuilt, double seconds)
            throws Exception {
        double target = seconds * 1e9;
        // The runs that warm the JVM also find how many events fill the time.
        long events = FIRST_EVENTS;
        cluster.run(job, contender, backend, prebuilt, events);
        long fewest = Math.max(FIRST_EVENTS, job.fewestEvents(contender));
        long most = job.mostEvents();
        long warmed = 0;
        for (double growth = MOST_GROWTH; (growth > 1.5 && events < most) || warmed < WARM_UP_NANOS; ) {
            long took = cluster.run(job, contender, backend, prebuilt, events).nanos();
            warmed += took;
            growth = target / (double) took;
            events = Math.min(most, Math.max(fewest, (long) ((double) events * Math.min(MOST_GROWTH, growth))));
        }
        long nanos = 0;
        int runs = 0;
        // A job that uses up its events early has more runs instead of longer ones.
        for (; runs < RUNS || (events == most && (double) nanos < RUNS * target); runs++) {
            nanos += cluster.run(job, contender, backend, prebuilt, events).nanos();
        }
        double cost = (double) nanos / (double) (runs * events);
        System.err.printf(
                Locale.ROOT,
                "%s %s %s: %.1f ns, %d runs of %,d events%n",
                job.name(),
                contender,
                backend,
                cost,
                runs,
                events);
        return cost;
    }

    static double fork(FlinkWorkload workload, Contender contender, String backend, int seconds) {
        String heap = workload.keyCount() > 1_000 ? "2g" : "1g";
        return fork(Measurement.class, heap, workload.name(), contender, backend, seconds)[0];
    }

    /** Starts a JVM for a class that takes the same arguments as this one, and returns the figures that it prints. */
    public static double[] fork(
            Class<?> main, String heap, String workload, Contender contender, String backend, double seconds) {
        // The heap is touched in advance, or whoever allocates would pay for page faults as well.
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
                            main.getName(),
                            workload,
                            contender.name(),
                            backend,
                            String.valueOf(seconds))
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.onExit().join().exitValue() != 0) {
                throw new IllegalStateException("The job " + workload + " failed on " + contender);
            }
            return output.lines().mapToDouble(Double::parseDouble).toArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package dev.tidemark.benchmarks;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one benchmark at a time, each in JVMs of its own, and remembers its score. */
public final class Jmh {
    /** The cost of one event, as the median of all measured iterations. */
    public record Score(double nanos, double bytes) {}

    private record Cell(String benchmark, Map<String, ?> parameters) {}

    /** A quick run has one fork and short iterations, and leaves out the other engines. */
    final boolean quick;

    private final Map<Cell, Score> scores = new HashMap<>();

    Jmh(boolean quick) {
        this.quick = quick;
    }

    /** Measures a benchmark that handles this many events in each call. */
    public Score perEvent(Class<?> type, String method, int events, Map<String, ?> parameters) {
        return perEvent(type, method, events, parameters, 2, 3);
    }

    /** For calls that take about a second, and so fit an iteration only once. */
    public Score perEventWarmedLonger(Class<?> type, String method, int events, Map<String, ?> parameters) {
        return perEvent(type, method, events, parameters, 4, 6);
    }

    private Score perEvent(
            Class<?> type, String method, int events, Map<String, ?> parameters, int warmups, int iterations) {
        return measure(
                type,
                method,
                parameters,
                options -> options.mode(Mode.AverageTime)
                        .jvmArgsAppend(heapFor(events))
                        .operationsPerInvocation(events)
                        .forks(quick ? 1 : 2)
                        .warmupIterations(warmups)
                        .warmupTime(TimeValue.milliseconds(quick ? 500 : 800))
                        .measurementIterations(iterations)
                        .measurementTime(TimeValue.milliseconds(quick ? 300 : 600)));
    }

    /** Measures one call in a JVM that has just started. */
    Score cold(Class<?> type, String method) {
        return measure(
                type,
                method,
                Map.of(),
                options -> options.mode(Mode.SingleShotTime)
                        .forks(quick ? 1 : 5)
                        .warmupIterations(0)
                        .measurementIterations(1));
    }

    private Score measure(
            Class<?> type, String method, Map<String, ?> parameters, Consumer<ChainedOptionsBuilder> mode) {
        return scores.computeIfAbsent(new Cell(type.getName() + "." + method, parameters), cell -> {
            ChainedOptionsBuilder options = new OptionsBuilder()
                    .include("^" + Pattern.quote(cell.benchmark) + "$")
                    .jvmArgs("-Dflights=" + Departure.FILE)
                    .timeUnit(TimeUnit.NANOSECONDS)
                    .addProfiler(GCProfiler.class)
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT);
            parameters.forEach((name, value) -> options.param(name, value.toString()));
            mode.accept(options);
            Score score = score(options);
            System.err.printf(Locale.ROOT, "%s %s: %.1f ns%n", method, new TreeMap<>(parameters), score.nanos);
            return score;
        });
    }

    /** The heap is touched in advance, or whoever allocates would pay for page faults as well. */
    private static String[] heapFor(int events) {
        String size = events > 10_000_000 ? "3g" : "1g";
        return new String[] {"-Xms" + size, "-Xmx" + size, "-XX:+UseG1GC", "-XX:+AlwaysPreTouch"};
    }

    /** Packs prebuilt events together, so that the garbage of building them does not decide how they are read. */
    public static void compactHeap() {
        System.gc();
    }

    private static Score score(ChainedOptionsBuilder options) {
        try {
            RunResult run = new Runner(options.build()).runSingle();
            Result<?> bytes = run.getSecondaryResults().get("gc.alloc.rate.norm");
            return new Score(median(run.getPrimaryResult()), bytes == null ? Double.NaN : median(bytes));
        } catch (RunnerException e) {
            throw new IllegalStateException("A benchmark failed", e);
        }
    }

    private static double median(Result<?> result) {
        return result.getStatistics().getPercentile(50);
    }
}

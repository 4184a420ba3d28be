package dev.tidemark.benchmarks.snapshots;

import dev.tidemark.annotations.summary.Count;
import dev.tidemark.annotations.summary.Max;
import dev.tidemark.annotations.summary.Mean;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.benchmarks.Table;
import dev.tidemark.benchmarks.Tick;
import dev.tidemark.benchmarks.TickWatermarks;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Pattern;

/**
 * Saves and restores a pipeline with one open window for each key. A restart happens once in a JVM, so this is not JMH:
 * each figure is the first call in a JVM of its own.
 */
public final class SnapshotBenchmark {
    private static final int MILLION = 1_000_000;
    private static final long START = 1_748_736_000_000L;

    @Summary(Tick.class)
    record Figures(
            @Count long ticks,
            @Max("value") long highest,
            @Mean("value") double mean) {}

    private enum Kind {
        TUMBLING("Tumbling sum"),
        SLIDING("Sliding mean"),
        SESSIONS("Session sum"),
        SUMMARY("Summary of three figures"),
        LISTS("List of one event"),
        PROCESS("Process state with a timer");

        final String title;

        Kind(String title) {
            this.title = title;
        }
    }

    private SnapshotBenchmark() {}

    public static Table table(boolean quick) {
        Table table = new Table(
                "Snapshot",
                "Open windows",
                "Take, ms",
                "Take and save, ms",
                "Load and restore, ms",
                "Bytes beside the key");
        for (Kind kind : Kind.values()) {
            addRow(table, kind, MILLION, quick ? 1 : 3);
            if (kind == Kind.TUMBLING && !quick) {
                addRow(table, kind, 10 * MILLION, 3);
            }
        }
        return table;
    }

    private static void addRow(Table table, Kind kind, int keys, int runs) {
        double[][] figures = new double[4][runs];
        try {
            Path file = Files.createTempFile("tidemark", ".snapshot");
            try {
                for (int run = 0; run < runs; run++) {
                    double[] saving = inFreshJvm("save", kind, keys, file);
                    figures[0][run] = saving[0];
                    figures[1][run] = saving[1];
                    figures[2][run] = inFreshJvm("restore", kind, keys, file)[0];
                    figures[3][run] = (Files.size(file) - saving[2]) / keys;
                }
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Arrays.stream(figures).forEach(Arrays::sort);
        int median = runs / 2;
        table.row(
                kind.title,
                String.format(Locale.ROOT, "%,d", keys),
                figures[0][median],
                figures[1][median],
                figures[2][median],
                figures[3][median]);
    }

    private static double[] inFreshJvm(String what, Kind kind, int keys, Path file) throws IOException {
        String heap = keys > MILLION ? "2g" : "512m";
        Process jvm = new ProcessBuilder(List.of(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xms" + heap,
                        "-Xmx" + heap,
                        "-XX:+UseG1GC",
                        "-XX:+AlwaysPreTouch",
                        "-cp",
                        System.getProperty("java.class.path"),
                        SnapshotBenchmark.class.getName(),
                        what,
                        kind.name(),
                        String.valueOf(keys),
                        file.toString()))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String printed = new String(jvm.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
        if (jvm.onExit().join().exitValue() != 0) {
            throw new IllegalStateException("The JVM that was to " + what + " " + kind + " failed");
        }
        System.err.println(what + " " + kind + " " + keys + ": " + printed);
        return Pattern.compile(" ")
                .splitAsStream(printed)
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    /** Makes one measurement. The arguments are {@code save} or {@code restore}, a kind, a number of keys and a file. */
    public static void main(String[] args) throws IOException {
        Job<Tick, ?> job = job(Kind.valueOf(args[1]));
        int keys = Integer.parseInt(args[2]);
        Path file = Path.of(args[3]);
        System.out.println(args[0].equals("save") ? save(job, keys, file) : restore(job, keys, file));
    }

    private static String save(Job<Tick, ?> job, int keys, Path file) throws IOException {
        try (Pipeline<Tick> pipeline =
                Pipeline.builder(job).maxOpenWindows(Long.MAX_VALUE).start(result -> {})) {
            SplittableRandom random = new SplittableRandom(1);
            long keyBytes = 0;
            for (int i = 0; i < keys; i++) {
                String key = "key-" + i;
                keyBytes += key.length();
                pipeline.push(new Tick(key, random.nextInt(MILLION), START + random.nextInt(4_000)));
            }
            // Fires the first sliding window, and takes sessions out of their slices: the larger form of each.
            pipeline.advanceWatermark(0, START + 9_999);
            Map<String, String> positions =
                    Map.of("open", String.valueOf(pipeline.status().openWindows()));
            System.gc();
            long start = System.nanoTime();
            Snapshot snapshot = pipeline.snapshot(positions);
            double taken = millisSince(start);
            snapshot.save(file);
            return taken + " " + millisSince(start) + " " + keyBytes;
        }
    }

    private static String restore(Job<Tick, ?> job, int keys, Path file) throws IOException {
        long start = System.nanoTime();
        Snapshot snapshot = Snapshot.load(file);
        try (Pipeline<Tick> pipeline = Pipeline.builder(job).restore(snapshot).start(result -> {})) {
            double restored = millisSince(start);
            long open = pipeline.status().openWindows();
            if (open < keys || !String.valueOf(open).equals(snapshot.positions().get("open"))) {
                throw new IllegalStateException(open + " windows came back from " + snapshot);
            }
            return String.valueOf(restored);
        }
    }

    private static double millisSince(long start) {
        return (double) (System.nanoTime() - start) / 1e6;
    }

    private static Job<Tick, ?> job(Kind kind) {
        Job.Keyed<Tick, String> keyed = Job.over(TickWatermarks.strategy()).keyBy(Tick::key);
        Windows minutes = Windows.tumbling(Duration.ofMinutes(1));
        return switch (kind) {
            case TUMBLING -> keyed.window(minutes).aggregate(Aggregates.sumLong(Tick::value));
            case SLIDING ->
                keyed.window(Windows.sliding(Duration.ofMinutes(1), Duration.ofSeconds(10)))
                        .aggregate(Aggregates.mean(tick -> (double) tick.value()));
            case SESSIONS ->
                keyed.window(Windows.session(Duration.ofMinutes(1))).aggregate(Aggregates.sumLong(Tick::value));
            case SUMMARY -> keyed.window(minutes).aggregate(SnapshotBenchmark_FiguresAggregate.create());
            case LISTS -> keyed.window(minutes).aggregate(Aggregates.toList());
            case PROCESS -> keyed.process(new Timeout());
        };
    }

    private record Timeout() implements KeyedProcess<String, Tick, Long, Long> {
        @Override
        public void onEvent(Tick tick, Context<String, Long, Long> context) {
            context.setState(tick.value());
            context.setTimer(tick.time() + 60_000);
        }
    }
}

package dev.tidemark.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Compiling 200 annotated records in a JVM that has just started, as a build does. */
@State(Scope.Benchmark)
public class CompileBenchmark {
    static final int CLASSES = 200;

    private static final List<String> TIMES = List.of(
            "@EventTime long",
            "@EventTime java.time.Instant",
            "@EventTime String",
            "@EventTime(pattern = \"yyyy-MM-dd HH:mm:ss\", zone = \"America/New_York\") String");

    private final List<String> files = new ArrayList<>();
    Path folder = Path.of("");

    static Table table(Jmh jmh) {
        double without = jmh.cold(CompileBenchmark.class, "withoutProcessor").nanos() / 1e6;
        double with = jmh.cold(CompileBenchmark.class, "withProcessor").nanos() / 1e6;
        Table table = new Table("ms in a cold javac", "Without the processor", "With it", "Added for each class");
        table.row(CLASSES + " annotated records", without, with, (with - without) / CLASSES);
        return table;
    }

    @Setup
    public void write() throws IOException {
        folder = Files.createTempDirectory("tidemark-compile");
        for (int i = 0; i < CLASSES; i++) {
            Path file = folder.resolve("Event" + i + ".java");
            Files.writeString(file, source(i));
            files.add(file.toString());
        }
    }

    private static String source(int number) {
        return """
                package events;

                import dev.tidemark.annotations.*;

                @WatermarkPolicy(outOfOrderness = "5s", punctuatedBy = "last && seq %% 100 == 0")
                public record Event%s(String key, long seq, boolean last, %s at) {}
                """.formatted(number, TIMES.get(number % TIMES.size()));
    }

    @TearDown
    public void delete() throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }

    @Benchmark
    public void withoutProcessor() {
        compile("-proc:none");
    }

    /** This takes in compiling the 600 generated classes. */
    @Benchmark
    public void withProcessor() {
        compile("-processorpath", ourJars("processor|javapoet"));
    }

    private void compile(String... options) {
        List<String> arguments = new ArrayList<>(List.of(options));
        arguments.addAll(List.of("-cp", ourJars("annotations|tidemark-runtime|core"), "-d", folder.toString()));
        arguments.addAll(files);
        if (ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)) != 0) {
            throw new IllegalStateException("The records did not compile");
        }
    }

    /** Leaves out Flink and Hazelcast, which javac would spend its time opening. */
    private static String ourJars(String names) {
        Pattern wanted = Pattern.compile("[/\\\\](" + names + ")[/\\\\]");
        return Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getProperty("java.class.path"))
                .filter(wanted.asPredicate())
                .collect(Collectors.joining(File.pathSeparator));
    }
}

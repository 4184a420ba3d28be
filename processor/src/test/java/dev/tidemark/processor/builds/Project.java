package dev.tidemark.processor.builds;

import static dev.tidemark.processor.testing.Javac.locationOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.palantir.javapoet.JavaFile;
import dev.tidemark.annotations.EventTime;
import dev.tidemark.processor.TidemarkProcessor;
import dev.tidemark.processor.testing.Classes;
import dev.tidemark.processor.testing.Source;
import dev.tidemark.watermark.WatermarkStrategy;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sources in a folder, compiled from the command line by a compiler in a process of its own. */
final class Project {
    static final Path JDK = Path.of(System.getProperty("java.home"));
    static final String LIBRARIES = pathOf(EventTime.class, WatermarkStrategy.class);
    static final String PROCESSOR = pathOf(TidemarkProcessor.class, JavaFile.class);

    final Path classes;
    private final Path root;
    private final Path generated;
    private final List<String> files = new ArrayList<>();

    record Run(int exitCode, String output) {
        void assertSilent() {
            assertThat(output).isEmpty();
            assertThat(exitCode).isZero();
        }
    }

    Project(Path root, List<String> sources) throws IOException {
        this.root = root;
        this.classes = Files.createDirectories(root.resolve("classes"));
        this.generated = Files.createDirectories(root.resolve("generated"));
        for (String written : sources) {
            Source source = Source.of(written);
            add(source.className().replace('.', '/') + ".java", source.text());
        }
    }

    static String pathOf(Class<?>... types) {
        return Stream.of(types).map(type -> locationOf(type).getPath()).collect(Collectors.joining(File.pathSeparator));
    }

    static String join(String... paths) {
        return String.join(File.pathSeparator, paths);
    }

    void add(String name, String text) throws IOException {
        Path file = root.resolve("src").resolve(name);
        Files.createDirectories(file.getParent());
        files.add(Files.writeString(file, text).toString());
    }

    Run javac(Path jdk, String... options) throws IOException, InterruptedException {
        return run(
                List.of(jdk.resolve("bin/javac").toString(), "-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC"),
                options);
    }

    Run run(List<String> compiler, String... options) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(compiler);
        command.addAll(List.of(options));
        command.addAll(List.of("-d", classes.toString(), "-s", generated.toString()));
        command.addAll(files);
        Path log = root.resolve("log");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        // The JVM would say that it picked them up.
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        Process process = builder.start();
        try {
            assertThat(process.waitFor(5, TimeUnit.MINUTES))
                    .as("the compiler ended")
                    .isTrue();
            return new Run(process.exitValue(), Files.readString(log));
        } finally {
            process.destroyForcibly();
        }
    }

    Classes load(Path... alsoFrom) throws IOException {
        List<URL> urls = new ArrayList<>(List.of(classes.toUri().toURL()));
        for (Path path : alsoFrom) {
            urls.add(path.toUri().toURL());
        }
        return new Classes(new URLClassLoader(urls.toArray(URL[]::new), Project.class.getClassLoader()));
    }

    /** Returns the text of each generated source file, by its class's qualified name. */
    Map<String, String> generatedSources() throws IOException {
        Map<String, String> sources = new TreeMap<>();
        try (Stream<Path> all = Files.walk(generated)) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                String name = generated.relativize(file).toString().replaceAll("\\.java$", "");
                sources.put(name.replace(File.separatorChar, '.'), Files.readString(file));
            }
        }
        return sources;
    }
}

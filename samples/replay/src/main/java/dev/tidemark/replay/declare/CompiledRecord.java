package dev.tidemark.replay.declare;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.processor.TidemarkProcessor;
import dev.tidemark.replay.input.Printable;
import dev.tidemark.replay.input.Refusal;
import dev.tidemark.watermark.WatermarkStrategy;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/** The record after javac and Tidemark's processor, with the strategy that the processor generated for it. */
public final class CompiledRecord {
    private final Constructor<?> constructor;
    private final List<Method> accessors;
    private final WatermarkStrategy<Object> strategy;
    private final List<String> warnings;

    @SuppressWarnings("unchecked") // The strategy is only ever given what the constructor makes.
    private CompiledRecord(ClassLoader classes, List<String> warnings) throws ReflectiveOperationException {
        Class<?> record = classes.loadClass(RecordSource.NAME);
        constructor = record.getConstructors()[0];
        accessors = Arrays.stream(record.getRecordComponents())
                .map(RecordComponent::getAccessor)
                .toList();
        strategy = (WatermarkStrategy<Object>) classes.loadClass(RecordSource.NAME + "Watermarks")
                .getMethod("strategy")
                .invoke(null);
        this.warnings = warnings;
    }

    /** Compiles what {@link RecordSource} wrote, or refuses in the processor's words. */
    public static CompiledRecord of(String source) throws IOException {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        if (javac == null) {
            throw new Refusal(
                    "This Java has no compiler, and the tool compiles a record. Run it with a JDK, 17 or newer.");
        }
        Path folder = Files.createTempDirectory("tidemark-replay");
        DiagnosticCollector<JavaFileObject> messages = new DiagnosticCollector<>();
        try (StandardJavaFileManager files = javac.getStandardFileManager(messages, Locale.ROOT, UTF_8)) {
            Path file = Files.writeString(folder.resolve(RecordSource.NAME + ".java"), source);
            files.setLocationFromPaths(StandardLocation.CLASS_OUTPUT, List.of(folder));
            files.setLocationFromPaths(
                    StandardLocation.CLASS_PATH, List.of(home(EventTime.class), home(WatermarkStrategy.class)));
            var task = javac.getTask(null, files, messages, null, null, files.getJavaFileObjects(file));
            task.setProcessors(List.of(new TidemarkProcessor()));
            if (!task.call()) {
                throw new Refusal("The options make a record that does not compile:\n  "
                        + String.join("\n  ", ofKind(Diagnostic.Kind.ERROR, messages)));
            }
            return new CompiledRecord(new LoadedClasses(folder), ofKind(Diagnostic.Kind.WARNING, messages));
        } catch (ReflectiveOperationException | URISyntaxException e) {
            throw new IllegalStateException("The compiled record could not be loaded", e);
        } finally {
            try (Stream<Path> paths = Files.walk(folder)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }

    private static Path home(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }

    private static List<String> ofKind(Diagnostic.Kind kind, DiagnosticCollector<JavaFileObject> messages) {
        return messages.getDiagnostics().stream()
                .filter(message -> message.getKind() == kind && message.getSource() != null)
                .map(message -> inOptions(Printable.of(message.getMessage(Locale.ROOT))))
                .toList();
    }

    /** Turns a message about the record into one about the command line. */
    public static String inOptions(String message) {
        return message.replaceFirst("^" + RecordSource.NAME + "(\\.\\w+(\\(\\))?)?: ", "")
                .replaceAll("set zone( in @EventTime)?, such as zone = \"UTC\"", "give --zone, such as --zone UTC")
                .replace(", set pattern", ", give --pattern")
                .replaceAll("set unit = (\\w+)", "give --unit $1");
    }

    /** Returns the generated strategy. */
    public WatermarkStrategy<Object> strategy() {
        return strategy;
    }

    /** Returns what the processor warned of. */
    public List<String> warnings() {
        return warnings;
    }

    /** Makes an event from a value for each component. */
    public Object newEvent(List<Object> values) {
        try {
            return constructor.newInstance(values.toArray());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("The record could not be made", e);
        }
    }

    /** Reads all components, as {@link #newEvent} takes them. */
    public List<Object> components(Object event) {
        return IntStream.range(0, accessors.size())
                .mapToObj(index -> component(event, index))
                .toList();
    }

    /** Reads the component at this index. */
    public Object component(Object event, int index) {
        try {
            return Objects.requireNonNull(accessors.get(index).invoke(event));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("The record could not be read", e);
        }
    }

    /** Holds the classes in memory, so that their folder can go at once. */
    private static final class LoadedClasses extends ClassLoader {
        private final Map<String, byte[]> byFileName = new HashMap<>();

        LoadedClasses(Path folder) throws IOException {
            super(CompiledRecord.class.getClassLoader());
            try (Stream<Path> paths = Files.list(folder)) {
                for (Path path : paths.filter(Files::isRegularFile).toList()) {
                    byFileName.put(path.getFileName().toString(), Files.readAllBytes(path));
                }
            }
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            byte[] bytes = byFileName.get(name + ".class");
            if (bytes == null) {
                throw new ClassNotFoundException(name);
            }
            return defineClass(name, bytes, 0, bytes.length);
        }
    }
}

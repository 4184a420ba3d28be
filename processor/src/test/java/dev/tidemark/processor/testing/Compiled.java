package dev.tidemark.processor.testing;

import com.google.testing.compile.Compilation;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import javax.tools.Diagnostic;
import javax.tools.JavaFileObject;

/** The outcome of a {@link Javac} run: its messages and, if it succeeded, its classes. */
public final class Compiled extends Classes {
    private final Compilation compilation;

    Compiled(Compilation compilation) {
        super(loaderFor(compilation));
        this.compilation = compilation;
    }

    /** Fails the test, with all messages, unless the sources compiled. */
    public Compiled succeeded() {
        if (compilation.status() != Compilation.Status.SUCCESS) {
            throw new AssertionError(
                    compilation.diagnostics().stream().map(Object::toString).collect(Collectors.joining("\n")));
        }
        return this;
    }

    public List<Message> messages() {
        return compilation.diagnostics().stream().map(Message::of).toList();
    }

    public List<Message> errors() {
        return ofKind(Diagnostic.Kind.ERROR);
    }

    public List<Message> warnings() {
        return ofKind(Diagnostic.Kind.WARNING);
    }

    public List<Message> notes() {
        return ofKind(Diagnostic.Kind.NOTE);
    }

    /** Returns the text of each generated source file, by its class's qualified name. */
    public Map<String, String> generatedSources() {
        Map<String, String> sources = new TreeMap<>();
        for (JavaFileObject file : compilation.generatedSourceFiles()) {
            try {
                sources.put(className(file), file.getCharContent(true).toString());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return sources;
    }

    private List<Message> ofKind(Diagnostic.Kind kind) {
        return messages().stream().filter(message -> message.kind() == kind).toList();
    }

    private static String className(JavaFileObject file) {
        return file.toUri()
                .getPath()
                .replaceAll("^/[A-Z_]+/|\\.(java|class)$", "")
                .replace('/', '.');
    }

    private static ClassLoader loaderFor(Compilation compilation) {
        Map<String, JavaFileObject> files = compilation.status() == Compilation.Status.SUCCESS
                ? compilation.generatedFiles().stream()
                        .filter(file -> file.getKind() == JavaFileObject.Kind.CLASS)
                        .collect(Collectors.toMap(Compiled::className, file -> file))
                : Map.of();
        return new ClassLoader(Compiled.class.getClassLoader()) {
            @Override
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                if (!files.containsKey(name)) {
                    throw new ClassNotFoundException(name);
                }
                try (InputStream in = files.get(name).openInputStream()) {
                    byte[] bytes = in.readAllBytes();
                    return defineClass(name, bytes, 0, bytes.length);
                } catch (IOException e) {
                    throw new ClassNotFoundException(name, e);
                }
            }
        };
    }
}

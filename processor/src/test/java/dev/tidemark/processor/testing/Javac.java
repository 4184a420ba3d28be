package dev.tidemark.processor.testing;

import com.google.testing.compile.Compiler;
import com.google.testing.compile.JavaFileObjects;
import dev.tidemark.annotations.EventTime;
import dev.tidemark.processor.TidemarkProcessor;
import dev.tidemark.watermark.WatermarkStrategy;
import java.io.File;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.annotation.processing.Processor;

/**
 * Runs the real javac with the processor, in memory, under {@code -Xlint:all -Werror}. A run costs far more than a
 * declaration, so give it many sources at once. See {@link Source} for what a source may leave out.
 */
public final class Javac {
    private final List<File> classPath = new ArrayList<>(List.of(
            locationOf(EventTime.class),
            locationOf(WatermarkStrategy.class),
            locationOf(com.google.protobuf.Timestamp.class),
            locationOf(org.apache.avro.util.Utf8.class)));
    private List<Processor> processors = List.of(new TidemarkProcessor());
    private List<String> options = List.of("-Xlint:all", "-Werror");

    /** Compiles sources that must compile. */
    public static Compiled compile(String... sources) {
        return compile(List.of(sources));
    }

    public static Compiled compile(List<String> sources) {
        return new Javac().run(sources).succeeded();
    }

    /** Compiles sources that may have errors. Warnings stay warnings. */
    public static Compiled attempt(String... sources) {
        return new Javac().options("-Xlint:all").run(List.of(sources));
    }

    public Javac options(String... newOptions) {
        options = List.of(newOptions);
        return this;
    }

    public Javac alsoOnClassPath(File entry) {
        classPath.add(entry);
        return this;
    }

    /** Replaces the processors, which run in this order. */
    public Javac running(Processor... all) {
        processors = List.of(all);
        return this;
    }

    public Compiled run(List<String> sources) {
        return new Compiled(Compiler.javac()
                .withProcessors(processors)
                .withClasspath(classPath)
                .withOptions(Stream.concat(options.stream(), Stream.of("-Xmaxerrs", "10000", "-Xmaxwarns", "10000"))
                        .toList())
                .compile(sources.stream()
                        .map(Source::of)
                        .map(source -> JavaFileObjects.forSourceString(source.className(), source.text()))
                        .toList()));
    }

    /** Returns the jar or the folder that a class was loaded from. */
    public static File locationOf(Class<?> type) {
        try {
            return new File(
                    type.getProtectionDomain().getCodeSource().getLocation().toURI());
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }
}

package dev.tidemark.processor.time;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;

import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.time.TimestampAssigner;
import java.util.List;
import java.util.stream.IntStream;

/** Compiles one annotated record for each of many declarations, in one run of javac. */
public final class Readers {
    /** A generated assigner that skips invalid times, and whose warnings from us are suppressed. It is kept, so it carries its memory from value to value. */
    public record Reader(Compiled compiled, String name, TimestampAssigner<Object> assigner) {
        public Object event(Object value) {
            return compiled.event(name, value);
        }

        public long read(Object value) {
            return assigner.extractTimestamp(event(value), NO_TIMESTAMP);
        }

        public String problem(Object value) {
            return assigner.whySkipped(event(value), NO_TIMESTAMP).replace(name + ".at: ", "");
        }
    }

    private final List<String> declarations;
    private final Compiled compiled;

    /** Takes declarations such as {@code long unit = SECONDS}: a type, then the attributes of {@code @EventTime}. */
    public Readers(List<String> declarations) {
        this.declarations = declarations.stream().distinct().toList();
        this.compiled = Javac.compile(IntStream.range(0, this.declarations.size())
                .mapToObj(i -> source("Event" + i, this.declarations.get(i)))
                .toList());
    }

    public Reader get(String declaration) {
        String name = "Event" + declarations.indexOf(declaration);
        return new Reader(compiled, name, compiled.assigner(name));
    }

    public Compiled compiled() {
        return compiled;
    }

    private static String source(String name, String declaration) {
        String[] typeAndAttributes = declaration.split(" ", 2);
        String attributes = typeAndAttributes.length > 1 ? ", " + typeAndAttributes[1] : "";
        return "@SuppressWarnings(\"tidemark\") @WatermarkPolicy record " + name + "(@EventTime(onInvalid = SKIP"
                + attributes + ") " + typeAndAttributes[0] + " at) {}";
    }
}

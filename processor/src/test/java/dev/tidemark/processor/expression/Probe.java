package dev.tidemark.processor.expression;

import dev.tidemark.processor.testing.Classes;
import dev.tidemark.processor.testing.Emitted;
import dev.tidemark.time.StreamClock;
import java.util.ArrayList;
import java.util.List;

/** Tries many expressions over one event class in one compile, by giving each a holder. */
final class Probe {
    private Probe() {}

    /** Returns the source of the event class, then that of {@code Holder0}, {@code Holder1} and so on. */
    static List<String> sources(String eventSource, String eventClass, List<String> expressions) {
        List<String> sources = new ArrayList<>(List.of(eventSource));
        for (int i = 0; i < expressions.size(); i++) {
            String literal = expressions
                    .get(i)
                    .replace("\\", "\\\\")
                    .replace("\"", "\\\"")
                    .replace("\n", "\\n");
            sources.add("final class Holder" + i + " { @WatermarkPolicy(punctuatedBy = \"" + literal
                    + "\") interface P {" + " @EventTime static long time(" + eventClass + " event) { return 0; } } }");
        }
        return sources;
    }

    static boolean isMarker(Classes classes, int holder, Object event) {
        Emitted emitted = new Emitted();
        classes.strategy("Holder" + holder + "$P")
                .createWatermarkGenerator(StreamClock::system)
                .onEvent(event, 0, emitted);
        return !emitted.calls.isEmpty();
    }
}

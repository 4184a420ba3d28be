package dev.tidemark.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Each {@link Situation}, and the real flights. */
public class SituationBenchmark {
    /** A situation's events, built once. */
    @State(Scope.Benchmark)
    public static class Prepared {
        @Param("PLAIN")
        public Situation situation = Situation.PLAIN;

        Consumer<Sink> run = sink -> {};

        @Setup
        public void build() {
            run = situation.prepare(Situation.EVENTS);
            Jmh.compactHeap();
        }
    }

    /** Events that are built anew for each call, since a string keeps its hash once it was asked for it. */
    @State(Scope.Benchmark)
    public static class Fresh {
        private final Tick[] original = Tick.stream(Situation.EVENTS, 1_000);
        Tick[] ticks = {};

        @Setup(Level.Invocation)
        public void build() {
            ticks = Situation.withFreshKeys(original);
        }
    }

    /** The flights, read once. */
    @State(Scope.Benchmark)
    public static class Flown {
        Departure[] departures = {};

        @Setup
        public void read() throws IOException {
            departures = Departure.read();
            Jmh.compactHeap();
        }
    }

    static Table table(Jmh jmh) {
        Table table = new Table("Situation", "ns per event");
        for (Situation situation : Situation.values()) {
            if (situation == Situation.FRESH_KEYS) {
                table.row(situation.label, nanos(jmh, "fresh", Situation.EVENTS, Map.of()));
                table.row("the floor with such keys", nanos(jmh, "freshFloor", Situation.EVENTS, Map.of()));
            } else {
                table.row(situation.label, nanos(jmh, "prepared", Situation.EVENTS, Map.of("situation", situation)));
            }
        }
        if (Files.exists(Departure.FILE)) {
            int flights = Departure.count();
            table.row("real flights, ISO text, tumbling 1 h", nanos(jmh, "flightsHourly", flights, Map.of()));
            table.row(
                    "real flights, sliding 3 h by 30 min with lateness",
                    nanos(jmh, "flightsSliding", flights, Map.of()));
        } else {
            System.err.println("The flights are left out, since there is no " + Departure.FILE);
        }
        return table;
    }

    private static double nanos(Jmh jmh, String method, int events, Map<String, ?> parameters) {
        return jmh.perEvent(SituationBenchmark.class, method, events, parameters)
                .nanos();
    }

    @Benchmark
    public Object prepared(Prepared state) {
        return totalsOf(state.run);
    }

    @Benchmark
    public Object fresh(Fresh state) {
        return totalsOf(sink -> TidemarkWindows.run(Shape.TUMBLING_10S, state.ticks, sink));
    }

    @Benchmark
    public Object freshFloor(Fresh state) {
        return Floor.sum(state.ticks);
    }

    @Benchmark
    public Object flightsHourly(Flown state) {
        return totalsOf(sink -> TidemarkWindows.run(Departure.hourly(), state.departures, sink));
    }

    @Benchmark
    public Object flightsSliding(Flown state) {
        return totalsOf(sink -> TidemarkWindows.run(Departure.sliding(), state.departures, sink));
    }

    private static Totals totalsOf(Consumer<Sink> run) {
        Totals totals = new Totals();
        run.accept(totals);
        return totals;
    }
}

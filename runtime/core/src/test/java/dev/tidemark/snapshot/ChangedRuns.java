package dev.tidemark.snapshot;

import static java.time.Duration.ofMillis;

import dev.tidemark.pipeline.Job;
import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.DeclaredStrategy;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.Run;
import dev.tidemark.testing.StoredRuns;
import dev.tidemark.testing.StoredRuns.Stored;
import dev.tidemark.time.TimestampAssigner;
import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The runs whose snapshots are in {@code changed.snapshots}: plain classes, and what only a changed job stores. */
final class ChangedRuns {
    private static final Windows SLIDING = Windows.sliding(ofMillis(45), ofMillis(10));

    private ChangedRuns() {}

    static class Counter {
        long count;
    }

    static final class Visit {
        final String key;
        final long value;

        Visit(String key, long value) {
            this.key = key;
            this.value = value;
        }
    }

    static final class Visits extends Counter {
        private final List<Visit> all = new ArrayList<>();
    }

    private record Collect() implements Aggregate<Event, Visits, String> {
        @Override
        public Visits create() {
            return new Visits();
        }

        @Override
        public Visits add(Visits visits, Event event) {
            visits.count++;
            visits.all.add(new Visit(event.key(), event.value()));
            return visits;
        }

        @Override
        public Visits merge(Visits first, Visits second) {
            first.count += second.count;
            first.all.addAll(second.all);
            return first;
        }

        @Override
        public String result(Visits visits) {
            return visits.count + " "
                    + visits.all.stream().map(visit -> visit.key + visit.value).toList();
        }
    }

    /** Bounded disorder, declared with a {@code maxFuture} of a day. */
    private record Guarded() implements DeclaredStrategy<Event> {
        @Override
        public TimestampAssigner<Event> createTimestampAssigner() {
            return Parts.BOUNDED.createTimestampAssigner();
        }

        @Override
        public WatermarkGenerator<Event> createWatermarkGenerator(Context context) {
            return Parts.BOUNDED.createWatermarkGenerator(context);
        }

        @Override
        public Declaration declaration() {
            return Declaration.of(Parts.BOUNDED).toBuilder()
                    .maxFuture(86_400_000)
                    .build();
        }
    }

    static List<Stored> runs() {
        var sliding = Job.over(Parts.BOUNDED).keyBy(Event::key).window(SLIDING);
        return List.of(
                new Stored("plain classes", () -> StoredRuns.play(new Run(sliding.aggregate(new Collect())), 0, 40)),
                new Stored(
                        "more lateness",
                        () -> after(
                                StoredRuns.play(new Run(sliding.aggregate(Aggregates.count())), 0, 35),
                                sliding.allowedLateness(ofMillis(900)).aggregate(Aggregates.count()))),
                new Stored("a forgotten watermark", () -> {
                    Run stopped = new Run(sliding.aggregate(Aggregates.count()));
                    stopped.push(Event.at(1L << 42), Event.at((1L << 42) + 40));
                    return after(
                            stopped,
                            Job.over(new Guarded())
                                    .keyBy(Event::key)
                                    .window(SLIDING)
                                    .aggregate(Aggregates.count()));
                }));
    }

    private static Run after(Run before, Job<Event, ?> changed) {
        Run run = new Run(changed);
        run.restore(before.pipeline.snapshot(Map.of()));
        return StoredRuns.play(run, 35, 40);
    }
}

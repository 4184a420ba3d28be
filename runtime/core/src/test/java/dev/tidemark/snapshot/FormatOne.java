package dev.tidemark.snapshot;

import static java.time.Duration.ofMillis;

import dev.tidemark.internal.codec.EveryType;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.pipeline.SnapshotCodec;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.Run;
import dev.tidemark.testing.StoredRuns;
import dev.tidemark.testing.StoredRuns.Stored;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** The runs whose snapshots are in {@code format-1.snapshots}: every kind of step, accumulator, value and waiting item. */
final class FormatOne {
    static final SnapshotCodec<URI> URIS = new SnapshotCodec<>() {
        @Override
        public void write(URI value, DataOutput out) throws IOException {
            out.writeUTF(value.toString());
        }

        @Override
        public URI read(DataInput in) throws IOException {
            return URI.create(in.readUTF());
        }
    };

    private static final Windows TUMBLING = Windows.tumbling(ofMillis(10), ofMillis(3));
    private static final Windows SLIDING = Windows.sliding(ofMillis(45), ofMillis(10));
    private static final Windows SESSIONS = Windows.session(ofMillis(7));
    private static final Duration LATENESS = ofMillis(25);

    private FormatOne() {}

    static List<Stored> runs() {
        var keyed = Job.over(Parts.BOUNDED).keyBy(Event::key);
        Windows days = Windows.calendar(
                ChronoUnit.DAYS, ZoneId.of("Asia/Tokyo"), Duration.ofHours(9).plusMillis(110));
        return List.of(
                run("tumbling", keyed.window(TUMBLING).allowedLateness(LATENESS).aggregate(Aggregates.count())),
                run("no key", Job.over(Parts.BOUNDED).window(TUMBLING).aggregate(Aggregates.sumLong(Event::value))),
                run("calendar", keyed.window(days).aggregate(Aggregates.maxDouble(Event::value))),
                run("slices", keyed.window(SLIDING).allowedLateness(LATENESS).aggregate(Aggregates.mean(Event::value))),
                run("slices of rows", keyed.window(SLIDING).aggregate(new Parts.SumAndDistinct())),
                run(
                        "slices of objects",
                        keyed.window(SLIDING).earlyResults(ofMillis(50)).aggregate(new Parts.Histogram())),
                run("sliding lists", keyed.window(SLIDING).aggregate(Aggregates.toList())),
                run(
                        "sessions",
                        keyed.window(SESSIONS)
                                .allowedLateness(LATENESS)
                                .earlyResults(ofMillis(50))
                                .aggregate(new Parts.Trail())),
                run("sessions in slices", keyed.window(SESSIONS).aggregate(Aggregates.sumDouble(Event::value))),
                run(
                        "constant gaps",
                        keyed.window(TUMBLING)
                                .aggregate(Aggregates.minLong(Event::value), Gaps.value(-1L, ofMillis(60)))),
                run(
                        "previous gaps",
                        keyed.window(TUMBLING)
                                .aggregate(
                                        Aggregates.<Event>reduce((first, next) -> first), Gaps.previous(ofMillis(60)))),
                run("process", keyed.process(new Parts.Reminders())),
                run(
                        "chain",
                        keyed.inOrder()
                                .process(new Parts.Reminders())
                                .then(events -> events.keyBy(Event::key)
                                        .window(TUMBLING)
                                        .aggregate(Aggregates.maxLong(Event::value)))
                                .then(highs -> highs.window(SLIDING)
                                        .aggregate(Aggregates.<WindowResult<String, Long>>top(
                                                2,
                                                high -> high.value()
                                                        + high.start() / 1e3
                                                        + high.key().hashCode() / 1e12)))),
                run(
                        "processing time",
                        Job.over(WatermarkStrategy.<Event>forProcessingTime())
                                .window(Windows.tumbling(Duration.ofSeconds(3)))
                                .aggregate(Aggregates.minDouble(Event::value))),
                new Stored(
                        "every type",
                        () -> StoredRuns.play(
                                new Run(
                                        Job.over(Parts.BOUNDED)
                                                .keyBy(event -> URI.create("key"))
                                                .process(new Museum()),
                                        builder -> builder.codec(URI.class, URIS)),
                                0,
                                1)),
                new Stored("idle partitions and waiting items", FormatOne::backlogged));
    }

    private static Stored run(String name, Job<Event, ?> job) {
        return new Stored(name, () -> StoredRuns.play(new Run(job), 0, 40));
    }

    private static Run backlogged() {
        Job<Event, ?> job = Job.over(Parts.BOUNDED.withIdleness(Duration.ofSeconds(2)))
                .keyBy(Event::key)
                .window(TUMBLING)
                .aggregate(Aggregates.count());
        Run run = StoredRuns.play(new Run(job, builder -> builder.partitions(3)), 0, 25);
        run.pipeline.removePartition(1);
        run.refusing = true;
        return StoredRuns.play(run, 25, 40);
    }

    private record Museum() implements KeyedProcess<URI, Event, List<Object>, String> {
        @Override
        public void onEvent(Event event, Context<URI, List<Object>, String> context) {
            if (context.state() == null) {
                context.setState(EveryType.values());
                context.setTimer(Long.MAX_VALUE);
            }
        }

        @Override
        public void onTimer(long time, Context<URI, List<Object>, String> context) {
            context.emit(EveryType.showAll(context.state()));
        }
    }
}

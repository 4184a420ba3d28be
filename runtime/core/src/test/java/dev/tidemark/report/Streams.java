package dev.tidemark.report;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;

/** Streams for the report's tests. An event's value is its partition. */
final class Streams {
    static final long START = 1_700_000_000_123L;
    static final WatermarkStrategy<Event> ASCENDING = WatermarkStrategy.of(Event::time);

    private Streams() {}

    static List<Event> at(long... times) {
        return LongStream.of(times).mapToObj(time -> Event.of("a", time, 0)).toList();
    }

    /** Events {@code step} ms apart, a third of them delayed, in partitions that are each a little further behind. */
    static List<Event> random(Random random, int count, int partitions, long start, long step) {
        List<Event> events = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int partition = random.nextInt(partitions);
            long delay = random.nextInt(3) == 0 ? (long) (-Math.log(1 - random.nextDouble()) * 20 * step) : 0;
            events.add(Event.of("k" + random.nextInt(4), start + (i - 5L * partition) * step - delay, partition));
        }
        return events;
    }

    static LagReport report(List<Event> events) {
        return report(LagRecorder.builder(ASCENDING), events);
    }

    static LagReport report(LagRecorder.Builder<Event> builder, List<Event> events) {
        LagRecorder<Event> recorder = builder.start();
        events.forEach(event -> recorder.push((int) event.value(), event));
        return recorder.finish();
    }

    /** Returns what a real pipeline drops. With one partition, all events go to it. */
    static long late(List<Event> events, Duration bound, Windows windows, Duration lateness, int partitions) {
        var job = Job.over(ASCENDING.withOutOfOrderness(bound))
                .keyBy(Event::key)
                .window(windows)
                .allowedLateness(lateness)
                .aggregate(Aggregates.count());
        try (Pipeline<Event> pipeline =
                Pipeline.builder(job).partitions(partitions).onLate(event -> {}).start(result -> {})) {
            events.forEach(event -> pipeline.push((int) event.value() % partitions, event));
            pipeline.finish();
            return pipeline.status().late();
        }
    }
}

package example;

import static example.Main.expect;

import dev.tidemark.annotations.*;
import dev.tidemark.pipeline.*;
import dev.tidemark.time.*;
import dev.tidemark.watermark.*;
import dev.tidemark.window.*;
import java.io.*;
import java.time.*;

/** Every attribute of a policy, alone and all together, each through a serialized copy of its strategy. */
final class Policies {
    static final long NOW = 1_700_000_000_000L;
    static final long NONE = Long.MIN_VALUE;

    enum Kind { VIEW, FLUSH }

    @WatermarkPolicy record Ascending(@EventTime long at) {}
    @WatermarkPolicy(outOfOrderness = "5s") record Bounded(@EventTime long at) {}
    @WatermarkPolicy(outOfOrderness = "5s", emitOnEveryEvent = true) record Eager(@EventTime long at) {}
    @WatermarkPolicy(timeLag = "1m") record Lagging(@EventTime long at) {}
    @WatermarkPolicy(idleAfter = "10s") record Idle(@EventTime long at) {}
    @WatermarkPolicy(advanceAfter = "10s") record Advancing(@EventTime long at) {}
    @WatermarkPolicy(maxFuture = "1h") record Guarded(@EventTime long at) {}

    @WatermarkPolicy(punctuatedBy = "kind == FLUSH || (type == 'end' && seq % 10 == 0)")
    record Marked(@EventTime long at, Kind kind, CharSequence type, int seq) {}

    @WatermarkPolicy(punctuatedBy = "upTo != null", watermarkFrom = "upTo")
    record Promise(@EventTime long at, String upTo) {}

    @WatermarkPolicy(outOfOrderness = "5s", emitOnEveryEvent = true, punctuatedBy = "last", watermarkFrom = "upTo",
            timeLag = "1h", idleAfter = "10s", advanceAfter = "20s", maxFuture = "1h")
    record Everything(@EventTime long at, boolean last, long upTo) {}

    static void check() throws Exception {
        new Run<>(Policies_AscendingWatermarks.strategy(), 1).push(new Ascending(NOW)).is(NONE).after(1).is(NOW - 1);
        new Run<>(Policies_BoundedWatermarks.strategy(), 1)
                .push(new Bounded(NOW)).push(new Bounded(NOW - 9)).after(1).is(NOW - 5001);
        new Run<>(Policies_BoundedWatermarks.strategy().withOutOfOrderness(Duration.ofSeconds(1)), 1)
                .push(new Bounded(NOW)).after(1).is(NOW - 1001);
        new Run<>(Policies_BoundedWatermarks.strategy().withIdleness(Duration.ofSeconds(10)), 2)
                .push(new Bounded(NOW)).after(1).is(NONE).after(10).is(NOW - 5001);
        new Run<>(Policies_EagerWatermarks.strategy(), 1).push(new Eager(NOW)).is(NOW - 5001);
        new Run<>(Policies_LaggingWatermarks.strategy(), 1).after(1).is(NOW - 59_000);
        new Run<>(Policies_IdleWatermarks.strategy(), 2).push(new Idle(NOW)).after(1).is(NONE).after(10).is(NOW - 1);
        new Run<>(Policies_AdvancingWatermarks.strategy(), 1)
                .push(new Advancing(NOW)).after(1).after(9).is(NOW - 1).after(3).is(NOW + 11_999);
        Run<Guarded> guarded = new Run<>(Policies_GuardedWatermarks.strategy(), 1)
                .push(new Guarded(NOW)).push(new Guarded(NOW + 7_200_000)).after(1).is(NOW - 1);
        expect("events beyond maxFuture", guarded.pipeline.status().future(), 1L);
        new Run<>(Policies_MarkedWatermarks.strategy(), 1)
                .push(new Marked(NOW, Kind.VIEW, "end", 1)).after(1).is(NONE)
                .push(new Marked(NOW, Kind.FLUSH, null, 1)).is(NOW)
                .push(new Marked(NOW + 5, null, new StringBuilder("end"), 20)).is(NOW + 5);
        new Run<>(Policies_PromiseWatermarks.strategy(), 1)
                .push(new Promise(NOW, null)).is(NONE)
                .push(new Promise(NOW, "unreadable on purpose")).is(NONE)
                .push(new Promise(NOW, "2023-11-14T22:13:19Z")).is(NOW - 1000);
        new Run<>(Policies_EverythingWatermarks.strategy(), 1)
                .after(1).is(NOW - 3_599_000)
                .push(new Everything(NOW, false, 0)).is(NOW - 5001)
                .push(new Everything(NOW, true, NOW - 100)).is(NOW - 100)
                .after(1).after(30).is(NOW + 29_900);
    }

    private static final class Run<T> {
        final ManualClock clock = new ManualClock(Instant.ofEpochMilli(NOW));
        final Pipeline<T> pipeline;
        final String name;

        @SuppressWarnings("unchecked")
        Run(WatermarkStrategy<T> strategy, int partitions) throws Exception {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
                out.writeObject(strategy);
            }
            var copy = (WatermarkStrategy<T>)
                    new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
            name = strategy.getClass().getName();
            pipeline = Pipeline.builder(Job.over(copy).window(Windows.tumbling(Duration.ofMinutes(1))).aggregate(Aggregates.count()))
                    .partitions(partitions)
                    .clock(clock)
                    .watermarkInterval(Duration.ofMillis(200))
                    .start(result -> {});
        }

        Run<T> push(T event) {
            pipeline.push(event);
            return this;
        }

        Run<T> after(int seconds) {
            clock.advance(Duration.ofSeconds(seconds));
            pipeline.tick();
            return this;
        }

        Run<T> is(long watermark) {
            expect("the watermark of " + name, pipeline.watermark(), watermark);
            return this;
        }
    }
}

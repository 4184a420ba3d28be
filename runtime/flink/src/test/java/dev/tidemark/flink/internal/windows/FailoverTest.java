package dev.tidemark.flink.internal.windows;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.flink.InThisJvm;
import dev.tidemark.flink.ListSource;
import dev.tidemark.flink.LocalFlink;
import dev.tidemark.flink.RandomJobs;
import dev.tidemark.flink.TidemarkFlink;
import dev.tidemark.flink.UpgradeJobs;
import dev.tidemark.flink.UpgradeJobs.Source;
import dev.tidemark.pipeline.Job;
import dev.tidemark.testing.Event;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.flink.api.common.functions.FilterFunction;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A failure on a real cluster, in a job that was started to forget its watermark. */
class FailoverTest {
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void onlyTheRestoreThatTheUserStartsForgetsTheWatermark(boolean combined, @TempDir Path folder) throws Exception {
        Aggregate<Event, Long, Long> sum = new RandomJobs.OddSum(combined);
        var job = Job.over(UpgradeJobs.STRATEGY)
                .keyBy(Event::key)
                .window(Windows.tumbling(Duration.ofMillis(10)))
                .aggregate(sum);
        Source broken = new Source(UpgradeJobs.environment("hashmap"), List.of(marker(1L << 50)), false);
        TidemarkFlink.run(job, broken.events);
        Path savepoint = broken.savepoint(null, folder);

        var environment = UpgradeJobs.environment(
                "hashmap",
                "tidemark.restore-watermark",
                "false",
                "restart-strategy.type",
                "fixed-delay",
                "restart-strategy.fixed-delay.delay",
                "0 s");
        List<Event> events = new CopyOnWriteArrayList<>(List.of(Event.at(1), Event.at(2), Event.at(3), marker(20)));
        DataStream<Event> source = ListSource.unending(environment, events, Event.class, UpgradeJobs.STRATEGY);
        Queue<Event> late = new ConcurrentLinkedQueue<>();
        var sums = TidemarkFlink.builder(job)
                .onLate(stream -> InThisJvm.collect(stream, late))
                .run(source);
        var results = InThisJvm.collect(sums.filter(new FailsOnce<>(new InThisJvm<>(new AtomicBoolean()))));

        try (var running = LocalFlink.start(environment, savepoint)) {
            running.await("the first window", () -> results.size() == 1);
            events.clear();
            events.addAll(List.of(Event.at(4), marker(40)));
            running.await(
                    "a checkpoint",
                    () -> LocalFlink.CLUSTER
                            .triggerCheckpoint(running.id())
                            .handle((path, refusal) -> refusal == null)
                            .get());
            running.await("the window after the failure", () -> results.size() >= 2);
        }

        assertThat(results).extracting(WindowResult::start).containsExactly(0L, 20L);
        assertThat(results.peek().value()).isEqualTo(3);
        assertThat(late).containsExactly(Event.at(4));
    }

    private static Event marker(long time) {
        return new Event("a", time, 1, true);
    }

    private record FailsOnce<T>(InThisJvm<AtomicBoolean> failed) implements FilterFunction<T>, CheckpointListener {
        @Override
        public boolean filter(T record) {
            return true;
        }

        @Override
        public void notifyCheckpointComplete(long checkpoint) {
            if (!failed.get().getAndSet(true)) {
                throw new IllegalStateException("The failure that the test wants");
            }
        }
    }
}

package dev.tidemark.kafka.consumer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.kafka.consumer.Brokers.Answer;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.spi.Declaration;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/** The merge without a broker: records and answers arrive in random orders. */
class MergeTest {
    private static final long END = 60_000;

    @Test
    void howABacklogArrivesChangesNoResultAndOpensFewWindows() {
        for (long seed = 0; seed < 60; seed++) {
            Random random = new Random(seed);
            List<List<String>> logs = Stream.generate(() -> log(random))
                    .limit(1 + random.nextInt(5))
                    .toList();
            var policy = List.of(
                            ReadingWatermarks.strategy(),
                            Reading_AdvancingWatermarks.strategy(),
                            Reading_GuardedWatermarks.strategy())
                    .get(random.nextInt(3))
                    .withOutOfOrderness(ofMillis(random.nextInt(600)));

            List<String> results = read(logs, policy, random);
            assertThat(results).as("seed %d", seed).isNotEmpty().isEqualTo(read(logs, policy, random));
        }
    }

    /** Events up to 500 ms out of order, with tombstones between them. */
    private static List<String> log(Random random) {
        List<String> values = new ArrayList<>();
        int step = 20 + random.nextInt(3000);
        for (long at = 0; at < END; at += random.nextInt(step)) {
            values.add(random.nextInt(10) == 0 ? null : "a," + (at + random.nextInt(500)));
        }
        values.add("a," + 2 * END);
        return values;
    }

    private static List<String> read(List<List<String>> logs, WatermarkStrategy<Reading> policy, Random random) {
        var job = Job.over(policy).window(Windows.tumbling(ofSeconds(1))).aggregate(Aggregates.toList());
        Declaration declared = Declaration.of(policy);
        PartitionStates partitions = new PartitionStates(declared, Set.of());
        List<String> results = new ArrayList<>();
        long now = 0;
        try (Pipeline<Reading> pipeline = Pipeline.builder(job)
                .partitions(0)
                .source(partitions)
                .maxOpenWindows(3 + logs.size())
                .onLate(late -> results.add("late " + late))
                .start(result -> results.add(Reading.brief(result)))) {
            for (int number = 0; number < logs.size(); number++) {
                partitions.add(
                        new Positions.Position(new TopicPartition("t", number), "id", number, new OffsetAndMetadata(0)),
                        now);
                pipeline.addPartition(number);
            }
            var reader = new RecordReader<>(pipeline, KafkaPipeline.builder(job, Reading.DESERIALIZER), Positions.NONE);
            Merge merge = new Merge(partitions, pipeline, reader, declared, () -> false);
            for (int round = 0;
                    partitions.all().stream()
                            .anyMatch(each ->
                                    each.offset() < logs.get(each.number).size());
                    round++) {
                assertThat(round).as("rounds without an end").isLessThan(100_000);
                // Now and then, far longer than idleAfter and advanceAfter.
                now += TimeUnit.MILLISECONDS.toNanos(random.nextInt(20) == 0 ? 5000 : 100);
                PartitionState lucky = partitions.all().get(random.nextInt(logs.size()));
                arrive(lucky, logs.get(lucky.number), random.nextInt(200), now);
                for (PartitionState partition : partitions.all()) {
                    partition.observe(now);
                }
                partitions.tick(pipeline);
                merge.drain(now);
            }
        }
        return results;
    }

    private static void arrive(PartitionState partition, List<String> log, int count, long now) {
        partition.answered(new Answer(log.size(), Optional.empty(), 0, now, now));
        long end = Math.min(log.size(), partition.fetched() + count);
        for (long offset = partition.fetched(); offset < end; offset++) {
            String value = log.get((int) offset);
            partition.waiting.add(new ConsumerRecord<>(
                    "t", partition.number, offset, null, value == null ? null : value.getBytes(UTF_8)));
        }
        partition.fetchedUpTo(new OffsetAndMetadata(end));
    }
}

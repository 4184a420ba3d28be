package dev.tidemark.kafka.consumer;

import static dev.tidemark.kafka.consumer.Rig.awaitPushed;
import static dev.tidemark.kafka.consumer.Rig.eventually;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.SnapshotCodec;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RestartTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void aWindowSurvivesACleanCloseAndNothingComesTwice() throws Exception {
        rig.create(2);
        rig.send(0, "a,0", "a,1100");
        rig.send(1, "a,500", "a,1200");
        rig.properties.put("group.id", rig.topic);
        KafkaPipeline first = rig.start(rig.builder());
        rig.awaitResults("a@0=2");
        awaitPushed(first, 4);
        first.close();

        assertThat(first.status().running()).isFalse();
        eventually(() -> assertThat(rig.kafka
                        .admin()
                        .listConsumerGroupOffsets(rig.topic)
                        .partitionsToOffsetAndMetadata()
                        .get()
                        .values())
                .extracting(OffsetAndMetadata::offset)
                .containsExactly(2L, 2L));
        // The group's offsets are for monitors: moving them changes nothing.
        rig.kafka
                .admin()
                .alterConsumerGroupOffsets(rig.topic, Map.of(rig.partition(0), new OffsetAndMetadata(0)))
                .all()
                .get();
        rig.send(0, "a,1300", "a,2000");
        rig.send(1, "a,2000");
        KafkaPipeline second = rig.start(rig.builder());

        rig.awaitResults("a@0=2", "a@1000=3");
        awaitPushed(second, 7);
    }

    @Test
    void closingInTheMiddleOfABacklogGivesTheResultsOfOneRunInTheirOrder() throws Exception {
        rig.create(3);
        Random random = new Random(1);
        for (int partition = 0; partition < 3; partition++) {
            int step = 10 + 30 * partition;
            // Some lag behind their partition, so the result also depends on which of them are late.
            rig.kafka.send(
                    rig.topic,
                    partition,
                    IntStream.range(0, 60_000 / step)
                            .mapToObj(i -> "k" + random.nextInt(3) + "," + (i * step + random.nextInt(400)))
                            .toList());
            rig.send(partition, "end,70000", "end,80000");
        }
        var lists = Job.over(ReadingWatermarks.strategy())
                .keyBy(Reading::key)
                .window(Windows.tumbling(ofSeconds(1)))
                .aggregate(Aggregates.toList());
        List<String> unbroken = new ArrayList<>();
        readUpTo(rig.builder(lists).folder(rig.folder.resolve("unbroken")), unbroken, Integer.MAX_VALUE);

        List<String> broken = new ArrayList<>();
        rig.properties.put("max.poll.records", 7);
        for (int results : new int[] {1, 50, 120, Integer.MAX_VALUE}) {
            readUpTo(rig.builder(lists), broken, results);
        }
        assertThat(broken).hasSizeGreaterThan(180).isEqualTo(unbroken);
    }

    private void readUpTo(
            KafkaPipelineBuilder<Reading, WindowResult<String, List<Reading>>> builder, List<String> results, int count)
            throws Exception {
        CompletableFuture<KafkaPipeline> run = new CompletableFuture<>();
        run.complete(builder.start(result -> {
            results.add(Reading.brief(result));
            if (results.size() >= count || result.key().equals("end")) {
                run.join().close();
            }
        }));
        run.get().await();
    }

    @Test
    void whatASinkOrItsFlushThrewOnComesAgain() throws Exception {
        rig.create(1);
        rig.send(0, "a,0", "a,1000");
        KafkaPipeline throwing = rig.builder().start(result -> {
            throw new IllegalStateException("the database is down");
        });
        assertThatThrownBy(throwing::await)
                .isInstanceOf(KafkaPipelineException.class)
                .hasMessageContainingAll("offset 1 of " + rig.topic + "-0", "the database is down");
        assertThat(throwing.status().explanation()).contains("failed", "the database is down");
        throwing.close();

        KafkaPipeline unflushed = rig.start(rig.builder().flush(() -> {
            if (!rig.results.isEmpty()) {
                throw new IOException("not written");
            }
        }));
        rig.awaitResults("a@0=1");
        assertThatThrownBy(unflushed::close).hasMessageContainingAll("flush", "not written");

        rig.start(rig.builder());
        rig.awaitResults("a@0=1", "a@0=1");
    }

    @Test
    void advanceAfterClosesTheLastWindowIfNothingComesAfterTheRestart() throws Exception {
        rig.create(2);
        rig.send(0, "a,0");
        var builder = rig.builder(Reading.perSecond(Reading_AdvancingWatermarks.strategy()));
        CompletableFuture<KafkaPipeline> first = new CompletableFuture<>();
        first.complete(KafkaPipeline.builder(builder.job, (topic, bytes) -> {
                    first.join().close();
                    return Reading.DESERIALIZER.deserialize(topic, bytes);
                })
                .consumer(rig.properties)
                .topics(rig.topic)
                .folder(rig.folder)
                .start(result -> {}));
        first.get().await();
        assertThat(first.get().status().pipeline().openWindows()).isOne();

        rig.start(builder);
        rig.awaitResults("a@0=1");
    }

    @Test
    void partitionsThatWereIdleLoseNothingOfWhatCameWhileTheRunWasDown() throws Exception {
        rig.create(2);
        rig.send(0, "a,0");
        rig.send(1, "b,1");
        var builder = rig.builder(Reading.perSecond(Reading_IdleWatermarks.strategy()));
        KafkaPipeline first = rig.start(builder);
        awaitPushed(first, 2);
        eventually(() -> assertThat(first.status().pipeline().heldBackBy()).isEmpty());
        first.close();

        rig.send(0, "a,9000");
        rig.send(1, "b,3000", "b,9000");
        rig.start(builder);
        rig.awaitResults("a@0=1", "b@0=1", "b@3000=1");
    }

    @Test
    void latestSaysOnlyWhereTheFirstRunStarts() throws Exception {
        rig.create(1);
        rig.send(0, "old,0");
        rig.properties.put("auto.offset.reset", "latest");
        KafkaPipeline first = rig.start(rig.builder().snapshotInterval(ofHours(1)));
        eventually(() -> assertThat(first.status().lastSnapshot()).isPresent());
        first.close();

        rig.send(0, "new,0", "new,1000");
        rig.start(rig.builder());
        rig.awaitResults("new@0=1");
    }

    @Test
    void aTypeWithoutACodecStopsTheRunAndOneWithACodecIsRestored() throws Exception {
        rig.create(1);
        rig.send(0, "fr,0");
        var job = Job.over(ReadingWatermarks.strategy())
                .keyBy(reading -> Locale.forLanguageTag(reading.key()))
                .window(Windows.tumbling(ofSeconds(1)))
                .aggregate(Aggregates.count());
        var builder = rig.builder(job).snapshotInterval(ofMillis(50));
        assertThatThrownBy(rig.start(builder)::await).hasMessageContainingAll("Locale", "codec");

        builder.pipeline(options -> options.codec(Locale.class, new SnapshotCodec<Locale>() {
            @Override
            public void write(Locale locale, DataOutput out) throws IOException {
                out.writeUTF(locale.toLanguageTag());
            }

            @Override
            public Locale read(DataInput in) throws IOException {
                return Locale.forLanguageTag(in.readUTF());
            }
        }));
        try (KafkaPipeline run = rig.start(builder)) {
            awaitPushed(run, 1);
        }
        rig.send(0, "fr,1", "fr,1000");
        rig.start(builder);
        rig.awaitResults("fr@0=2");
    }

    @Test
    void aFolderInUseOrOfAnotherJobOrDamagedIsRefusedAndLeftAsItIs() throws Exception {
        rig.create(1);
        rig.send(0, "a,0");
        try (KafkaPipeline run = rig.start(rig.builder())) {
            awaitPushed(run, 1);
            assertThatThrownBy(() -> rig.start(rig.builder()))
                    .isInstanceOf(IOException.class)
                    .hasMessageContaining("in use");
        }
        Path file = rig.folder.resolve("snapshot");
        byte[] saved = Files.readAllBytes(file);
        var other = Job.over(ReadingWatermarks.strategy())
                .keyBy(Reading::key)
                .window(Windows.tumbling(ofSeconds(2)))
                .aggregate(Aggregates.count());
        assertThatThrownBy(() -> rig.start(rig.builder(other))).isInstanceOf(IllegalArgumentException.class);
        assertThat(file).hasBinaryContent(saved);

        Files.write(file, Arrays.copyOf(saved, saved.length - 1));
        assertThatThrownBy(() -> rig.start(rig.builder()))
                .isInstanceOf(IOException.class)
                .message()
                .doesNotContain("in use");

        Files.write(file, saved);
        rig.send(0, "a,1000");
        rig.start(rig.builder());
        rig.awaitResults("a@0=1");
    }
}

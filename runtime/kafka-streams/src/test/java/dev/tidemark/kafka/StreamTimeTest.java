package dev.tidemark.kafka;

import static dev.tidemark.kafka.Topologies.CLICKS;
import static dev.tidemark.kafka.Topologies.TOPIC;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.watermark.WatermarkStrategy;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Grouped;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.Suppressed;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.VersionedKeyValueStore;
import org.apache.kafka.streams.state.VersionedRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which parts of a topology see the extracted time, and what they make of it. */
class StreamTimeTest {
    private static final WatermarkStrategy<Click> STRATEGY = ClickWatermarks.strategy();
    private static final long NOON = Click.NOON.toEpochMilli();

    private final StreamsBuilder builder = new StreamsBuilder();
    private TopologyTestDriver driver;

    @TempDir
    Path state;

    @AfterEach
    void close() {
        driver.close();
    }

    /** The driver connects to nothing. */
    private void start() {
        driver = new TopologyTestDriver(builder.build(), Topologies.settings(state, "127.0.0.1:0"));
    }

    private void send(String key, Click click, long recordTimestamp) {
        driver.createInputTopic(TOPIC, new StringSerializer(), CLICKS.serializer())
                .pipeInput(key, click, recordTimestamp);
    }

    private VersionedKeyValueStore<String, Click> versionsBy(TimestampExtractor extractor) {
        builder.table(
                TOPIC,
                Consumed.with(Serdes.String(), CLICKS).withTimestampExtractor(extractor),
                Materialized.as(Stores.persistentVersionedKeyValueStore("versions", Duration.ofDays(1))));
        start();
        return driver.getVersionedKeyValueStore("versions");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aHeartbeatClosesWindowsOnlyIfItIsFilteredOutAfterTheAggregate(boolean after) {
        List<String> closed = new ArrayList<>();
        builder.stream(TOPIC, Topologies.timedBy(STRATEGY))
                .filter((key, click) -> after || !key.equals("heartbeat"))
                .groupByKey(Grouped.with(Serdes.String(), CLICKS))
                .windowedBy(
                        TimeWindows.ofSizeAndGrace(Duration.ofMinutes(1), TidemarkKafkaStreams.gracePeriod(STRATEGY)))
                .count()
                .suppress(Suppressed.untilWindowCloses(Suppressed.BufferConfig.unbounded()))
                .toStream()
                .filter((window, count) -> !window.key().equals("heartbeat"))
                .foreach((window, count) -> closed.add(window.key()));
        start();
        send("a", Click.at(0), 1);
        send("heartbeat", Click.at(600_000), 2);
        send("heartbeat", Click.at(900_000), 3);

        assertThat(closed).isEqualTo(after ? List.of("a") : List.of());
    }

    @Test
    void aGlobalTableKeepsKafkasTimestampAndEventsWithInvalidTimes() {
        builder.globalTable(TOPIC, Topologies.timedBy(STRATEGY), Materialized.as("global"));
        start();
        send("a", Click.at(0), 77);
        send("b", new Click("b", "yesterday"), 78);

        var store = driver.getTimestampedKeyValueStore("global");
        assertThat(store.get("a").timestamp()).isEqualTo(77);
        assertThat(store.get("b").timestamp()).isEqualTo(78);
    }

    @Test
    void thePlainExtractorsTombstoneReplacesTheLastVersion() {
        var versions = versionsBy(TidemarkKafkaStreams.timestampExtractor(STRATEGY));
        send("a", Click.at(0), NOON);
        send("a", null, NOON + 9_000);

        assertThat(versions.get("a", NOON)).isNull();
    }

    @Test
    void aVersionIsValidUntilItsTombstoneWasWritten() {
        var versions = versionsBy(TidemarkKafkaStreams.versionedTableExtractor(STRATEGY));
        send("a", Click.at(0), 1);
        send("a", null, NOON + 9_000);

        assertThat(versions.get("a", NOON + 8_999))
                .extracting(VersionedRecord::value)
                .isEqualTo(Click.at(0));
        assertThat(versions.get("a", NOON + 9_000)).isNull();
    }

    @Test
    void tombstonesWithUselessTimestampsComeJustAfterTheEventsAndDoNotCreep() {
        var versions = versionsBy(TidemarkKafkaStreams.versionedTableExtractor(STRATEGY));
        List<String> keys = List.of("a", "b", "c");
        keys.forEach(key -> send(key, Click.at(0), 1));
        send("a", null, 2);
        send("b", null, Instant.parse("2999-01-01T00:00:00Z").toEpochMilli());
        send("c", null, 3);
        assertThat(keys).allSatisfy(key -> {
            assertThat(versions.get(key, NOON).value()).isEqualTo(Click.at(0));
            assertThat(versions.get(key, NOON + 1)).isNull();
        });

        send("a", Click.at(1), 4);
        send("a", null, 5);
        assertThat(versions.get("a", NOON + 1).value()).isEqualTo(Click.at(1));
        assertThat(versions.get("a")).isNull();
    }
}

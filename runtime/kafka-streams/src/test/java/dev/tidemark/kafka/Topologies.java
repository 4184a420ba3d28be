package dev.tidemark.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.WindowResult;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Properties;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Grouped;
import org.apache.kafka.streams.kstream.Suppressed;
import org.apache.kafka.streams.kstream.TimeWindows;

/** What the tests run, written as a user would. */
final class Topologies {
    static final String TOPIC = "clicks";

    static final Serde<Click> CLICKS = Serdes.serdeFrom(
            (topic, click) -> click == null ? null : click.line().getBytes(UTF_8),
            (topic, bytes) -> bytes == null ? null : Click.parse(new String(bytes, UTF_8)));

    private Topologies() {}

    static Consumed<String, Click> timedBy(WatermarkStrategy<Click> strategy) {
        return Consumed.with(Serdes.String(), CLICKS)
                .withTimestampExtractor(TidemarkKafkaStreams.timestampExtractor(strategy));
    }

    /** Hands each window's final count to {@code results}. */
    static Topology countPer(Duration size, Collection<WindowResult<String, Long>> results) {
        var strategy = ClickWatermarks.strategy();
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream(TOPIC, timedBy(strategy))
                .filter((key, click) -> click != null)
                .groupByKey(Grouped.with(Serdes.String(), CLICKS))
                .windowedBy(TimeWindows.ofSizeAndGrace(size, TidemarkKafkaStreams.gracePeriod(strategy)))
                .count()
                .suppress(Suppressed.untilWindowCloses(Suppressed.BufferConfig.unbounded()))
                .toStream()
                .foreach((key, count) -> results.add(WindowResult.of(
                        key.key(), key.window().start(), key.window().end(), count, 0)));
        return builder.build();
    }

    static Properties settings(Path state, String broker) {
        Properties settings = new Properties();
        settings.setProperty("application.id", "counts");
        settings.setProperty("bootstrap.servers", broker);
        settings.setProperty("state.dir", state.toString());
        settings.setProperty("statestore.cache.max.bytes", "0");
        settings.setProperty(
                "dsl.store.suppliers.class",
                "org.apache.kafka.streams.state.BuiltInDslStoreSuppliers$InMemoryDslStoreSuppliers");
        return settings;
    }
}

package dev.tidemark.benchmarks.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import dev.tidemark.benchmarks.Departure;
import dev.tidemark.benchmarks.DepartureWatermarks;
import dev.tidemark.kafka.consumer.KafkaPipeline;
import dev.tidemark.pipeline.Job;
import dev.tidemark.time.TimestampAssigner;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteBufferDeserializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.state.WindowStore;

/** The ways to read the topic. Each has one processing thread, and its own default settings. */
enum Contender {
    /** Polls and deserializes, and no more. */
    BARE_LOOP,
    /** With a snapshot each second, so that a pass pays for them. */
    TIDEMARK,
    /** RocksDB behind a cache, with a changelog topic, so that state survives a restart. */
    STREAMS,
    /** A store in memory behind the cache, and no changelog, so that nothing survives a restart. */
    STREAMS_IN_MEMORY;

    /** The bound of {@link Departure}. */
    private static final Duration GRACE = ofHours(1);

    private static final Deserializer<Departure> CSV = (topic, value) -> {
        String line = new String(value, UTF_8);
        int first = line.indexOf(',');
        int second = line.indexOf(',', first + 1);
        return new Departure(
                line.substring(0, first), Long.parseLong(line, first + 1, second, 10), line.substring(second + 1));
    };

    Pass read(FlightWindows windows, String broker, long records) throws IOException, InterruptedException {
        Pass pass = new Pass(records);
        Path folder = Files.createTempDirectory("tidemark-benchmark");
        try {
            switch (this) {
                case BARE_LOOP -> bareLoop(pass, broker);
                case TIDEMARK -> tidemark(pass, windows, broker, folder);
                case STREAMS, STREAMS_IN_MEMORY -> streams(pass, windows, broker, folder);
            }
        } finally {
            Utils.delete(folder.toFile());
        }
        return pass;
    }

    private static void bareLoop(Pass pass, String broker) {
        try (var consumer =
                new KafkaConsumer<>(Map.of("bootstrap.servers", broker), new ByteBufferDeserializer(), CSV)) {
            consumer.assign(IntStream.range(0, KafkaBenchmark.AIRPORTS.size())
                    .mapToObj(partition -> new TopicPartition(KafkaBenchmark.TOPIC, partition))
                    .toList());
            consumer.seekToBeginning(consumer.assignment());
            while (!pass.isDone()) {
                consumer.poll(ofMillis(100)).forEach(record -> pass.took());
            }
        }
    }

    @SuppressWarnings("try") // The run works on a thread of its own.
    private static void tidemark(Pass pass, FlightWindows windows, String broker, Path folder)
            throws IOException, InterruptedException {
        var job = Job.over(DepartureWatermarks.strategy())
                .filter(flight -> pass.took())
                .keyBy(Departure::origin)
                .window(
                        windows.size.equals(windows.slide)
                                ? Windows.tumbling(windows.size)
                                : Windows.sliding(windows.size, windows.slide))
                .aggregate(Aggregates.sumLong(Departure::distance));
        try (KafkaPipeline run = KafkaPipeline.builder(job, CSV)
                .consumer(Map.of("bootstrap.servers", broker))
                .topics(KafkaBenchmark.TOPIC)
                .folder(folder)
                .snapshotInterval(ofSeconds(1))
                .pipeline(options -> options.onLate(late -> {}))
                .start(result -> pass.result(result.key(), result.start(), result.value()))) {
            pass.await();
        }
    }

    private void streams(Pass pass, FlightWindows windows, String broker, Path folder) throws InterruptedException {
        // Kafka Streams gets the generated parser too, so that the table compares the engines.
        TimestampAssigner<Departure> time = DepartureWatermarks.strategy().createTimestampAssigner();
        Serde<Departure> values = Serdes.serdeFrom(
                (topic, flight) -> {
                    throw new UnsupportedOperationException("Flights are only read");
                },
                CSV);
        Materialized<String, Long, WindowStore<Bytes, byte[]>> store =
                Materialized.with(Serdes.String(), Serdes.Long());
        if (this == STREAMS_IN_MEMORY) {
            store.withStoreType(Materialized.StoreType.IN_MEMORY).withLoggingDisabled();
        } else {
            // By default it would open a new RocksDB for each hour or two of event time, and spend the replay on that.
            store.withRetention(Duration.ofDays(365));
        }
        StreamsBuilder topology = new StreamsBuilder();
        topology.stream(
                        KafkaBenchmark.TOPIC,
                        Consumed.with(Serdes.String(), values)
                                .withTimestampExtractor((record, highest) ->
                                        time.extractTimestamp((Departure) record.value(), record.timestamp())))
                .peek((airport, flight) -> pass.took())
                .groupByKey()
                .windowedBy(TimeWindows.ofSizeAndGrace(windows.size, GRACE).advanceBy(windows.slide))
                .aggregate(() -> 0L, (airport, flight, sum) -> sum + flight.distance(), store)
                .toStream()
                .foreach((window, sum) ->
                        pass.result(window.key(), window.window().start(), sum));

        Properties settings = new Properties();
        settings.putAll(Map.of(
                "bootstrap.servers",
                broker,
                "application.id",
                "flights-" + UUID.randomUUID(),
                "state.dir",
                folder.toString()));
        try (KafkaStreams streams = new KafkaStreams(topology.build(), settings)) {
            streams.start();
            pass.await();
        }
    }
}

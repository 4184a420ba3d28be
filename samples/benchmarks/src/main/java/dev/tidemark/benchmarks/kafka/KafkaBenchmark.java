package dev.tidemark.benchmarks.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tidemark.benchmarks.Departure;
import dev.tidemark.benchmarks.Table;
import dev.tidemark.testing.LocalKafka;
import java.io.IOException;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Sums the distances of the flights for each airport and window, from a backlog on a broker in this JVM. Each airport has
 * a partition, so Kafka Streams needs no repartitioning. Each contender has a JVM of its own.
 */
public final class KafkaBenchmark {
    static final String TOPIC = "flights";
    static final List<String> AIRPORTS = List.of("EWR", "JFK", "LGA");

    /** The flights of 2013 are written this many times, each a year later. */
    private static final int YEARS = 2;

    private record Score(double nanos, String results) {}

    private KafkaBenchmark() {}

    /** Measures all contenders, or without Kafka Streams if {@code quick}. It fails if their results differ. */
    public static Table table(boolean quick) {
        try {
            LocalKafka kafka = new LocalKafka();
            try {
                return table(kafka.address(), write(kafka, Arrays.asList(Departure.read()), YEARS), quick);
            } finally {
                kafka.stop();
            }
        } catch (Exception e) {
            throw new IllegalStateException("The Kafka benchmark failed", e);
        }
    }

    private static Table table(String broker, long records, boolean quick) throws IOException, InterruptedException {
        Table table = new Table(
                "From Kafka, ns per record",
                "A bare consumer loop",
                "Tidemark",
                "Kafka Streams",
                "Tidemark's lead",
                "Kafka Streams in memory",
                "Tidemark's lead");
        double floor = fork(Contender.BARE_LOOP, FlightWindows.TUMBLING, broker, records)
                .nanos();
        for (FlightWindows windows : FlightWindows.values()) {
            Score ours = fork(Contender.TIDEMARK, windows, broker, records);
            List<Object> row = new ArrayList<>(List.of(windows.title, floor, ours.nanos()));
            for (Contender other : List.of(Contender.STREAMS, Contender.STREAMS_IN_MEMORY)) {
                Score theirs = quick ? new Score(Double.NaN, ours.results()) : fork(other, windows, broker, records);
                if (!theirs.results().equals(ours.results())) {
                    throw new IllegalStateException(
                            other + " gave " + theirs.results() + ", and Tidemark " + ours.results());
                }
                row.addAll(List.of(theirs.nanos(), Table.ratio(theirs.nanos(), ours.nanos())));
            }
            table.row(row.toArray());
        }
        return table;
    }

    /** Writes the topic, and returns the number of records. A last one in each partition closes all windows. */
    static long write(LocalKafka kafka, List<Departure> flights, int years)
            throws ExecutionException, InterruptedException {
        kafka.createTopic(TOPIC, AIRPORTS.size());
        for (int year = 0; year < years; year++) {
            long days = 366L * year;
            kafka.send(flights.stream()
                    .map(flight -> record(
                            flight.origin(),
                            flight.distance(),
                            OffsetDateTime.parse(flight.scheduled()).plusDays(days)))
                    .toList());
        }
        OffsetDateTime end = OffsetDateTime.parse("2015-01-01T00:00:00Z").plusYears(years);
        kafka.send(AIRPORTS.stream().map(airport -> record(airport, 0, end)).toList());
        return (long) years * flights.size() + AIRPORTS.size();
    }

    private static ProducerRecord<String, String> record(String airport, long distance, OffsetDateTime at) {
        return new ProducerRecord<>(
                TOPIC,
                AIRPORTS.indexOf(airport),
                airport,
                airport + "," + distance + "," + DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(at));
    }

    private static Score fork(Contender contender, FlightWindows windows, String broker, long records)
            throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xms1g",
                        "-Xmx1g",
                        "-XX:+UseG1GC",
                        "-XX:+AlwaysPreTouch",
                        "-classpath",
                        System.getProperty("java.class.path"),
                        Passes.class.getName(),
                        contender.name(),
                        windows.name(),
                        broker,
                        Long.toString(records))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String[] printed = new String(process.getInputStream().readAllBytes(), UTF_8)
                .trim()
                .split(" ", 2);
        if (process.waitFor() != 0) {
            throw new IllegalStateException(contender + " failed");
        }
        return new Score(Double.parseDouble(printed[0]), printed[1]);
    }
}

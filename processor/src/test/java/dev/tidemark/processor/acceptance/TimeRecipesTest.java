package dev.tidemark.processor.acceptance;

import static dev.tidemark.processor.testing.Javac.locationOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.TreeNode;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.Timestamp;
import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.testing.Page;
import dev.tidemark.time.InvalidTimestampException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.compiler.specific.SpecificCompiler;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each recipe of docs/reference/time-recipes.md, as the page has it, on a good value and on a missing one. */
class TimeRecipesTest {
    private static final Instant TIME = Instant.parse("2025-04-09T07:15:30.250Z");
    private static final String IMPORTS =
            "package recipes; import java.util.regex.Pattern; import org.apache.avro.generic.GenericRecord;"
                    + " import com.fasterxml.jackson.databind.JsonNode; import org.apache.kafka.clients.consumer.ConsumerRecord;";

    private static final Schema READING = new Schema.Parser().parse("""
            {"type": "record", "name": "Reading", "namespace": "recipes", "fields": [
                {"name": "taken_at", "type": ["null", {"type": "long", "logicalType": "timestamp-micros"}], "default": null}]}""");

    /** The part of what protoc writes that matters here, since protoc is a native program. */
    private static final String ORDER = """
            record Order(com.google.protobuf.Timestamp value) implements com.google.protobuf.MessageLiteOrBuilder {
                public boolean hasCreatedAt() { return value != null; }
                public com.google.protobuf.Timestamp getCreatedAt() {
                    return value == null ? com.google.protobuf.Timestamp.getDefaultInstance() : value;
                }
                public com.google.protobuf.MessageLite getDefaultInstanceForType() { return null; }
                public boolean isInitialized() { return true; }
            }""";

    private static Compiled recipes;

    @BeforeAll
    static void compile(@TempDir Path folder) throws IOException {
        new SpecificCompiler(READING).compileToDestination(null, folder.toFile());
        String reading = Files.readString(folder.resolve("recipes/Reading.java"), UTF_8);
        List<String> sources = new ArrayList<>(List.of(reading.replaceAll("(?s)/\\*.*?\\*/", ""), IMPORTS + ORDER));
        Page.named("docs/reference/time-recipes.md").shownJava().forEach(block -> sources.add(IMPORTS + block));
        Javac javac = new Javac().options("-Werror");
        for (Class<?> library : List.of(JsonNode.class, TreeNode.class, ConsumerRecord.class)) {
            javac.alsoOnClassPath(locationOf(library));
        }
        recipes = javac.run(sources).succeeded();
    }

    @Test
    void protobuf() {
        Timestamp set = Timestamp.newBuilder()
                .setSeconds(TIME.toEpochMilli() / 1000)
                .setNanos(250_000_000)
                .build();
        assertThat(held("Orders", recipes.event("recipes.Order", set))).isEqualTo(TIME);
        assertInvalid("Orders", recipes.event("recipes.Order", (Object) null));
    }

    @Test
    void avro() {
        assertThat(held("Readings", recipes.event("recipes.Reading", TIME))).isEqualTo(TIME);
        assertInvalid("Readings", recipes.event("recipes.Reading"));
        assertThat(held(
                        "GenericReadings",
                        new GenericRecordBuilder(READING)
                                .set("taken_at", 1744182930250000L)
                                .build()))
                .isEqualTo(TIME);
        assertInvalid("GenericReadings", new GenericRecordBuilder(READING).build());
    }

    @Test
    void jsonAndMaps() throws IOException {
        ObjectMapper json = new ObjectMapper();
        assertThat(held("JsonEvents", json.readTree("{\"meta\": {\"time\": \"" + TIME + "\"}}")))
                .isEqualTo(TIME);
        assertInvalid("JsonEvents", json.readTree("{}"));
        assertThat(held("MapEvents", Map.of("time", 1744182930.25))).isEqualTo(TIME);
        assertThat(held("MapEvents", Map.of("time", 1744182930))).isEqualTo("2025-04-09T07:15:30Z");
        assertInvalid("MapEvents", Map.of());
    }

    @Test
    void aConsumerRecordsMinusOneIsNoTime() {
        Object stamped = new ConsumerRecord<>(
                "clicks",
                0,
                0,
                TIME.toEpochMilli(),
                TimestampType.CREATE_TIME,
                1,
                1,
                "k",
                "v",
                new RecordHeaders(),
                Optional.empty());
        assertThat(held("Records", stamped)).isEqualTo(TIME);
        assertInvalid("Records", new ConsumerRecord<>("clicks", 0, 0, "k", "v"));
    }

    @Test
    void dateAndTimeInTwoFields() {
        assertThat(own("Trip", "04/09/2025", "3:15:30")).isEqualTo("2025-04-09T07:15:30Z");
        assertInvalid("Trip", recipes.event("recipes.Trip", "04/09/2025", null));
    }

    @Test
    void syslogKeepsItsYearAcrossNewYear() {
        assertThat(own("Syslog", "Dec 31 23:59:58 host a", LocalDate.of(2026, 1, 1)))
                .isEqualTo("2025-12-31T22:59:58Z");
        assertThat(own("Syslog", "Jan  1 00:00:02 host b", LocalDate.of(2025, 12, 31)))
                .isEqualTo("2025-12-31T23:00:02Z");
        assertThat(own("Syslog", "Feb 29 12:00:00 host c", LocalDate.of(2024, 7, 31)))
                .isEqualTo("2024-02-29T11:00:00Z");
        assertThat(own("Syslog", "Aug  1 12:00:00 host d", LocalDate.of(2026, 1, 31)))
                .isEqualTo("2025-08-01T10:00:00Z");
        assertInvalid("Syslog", recipes.event("recipes.Syslog", "-- MARK --", LocalDate.EPOCH));
    }

    @Test
    void goAndDotNet() {
        assertThat(own("GoEvent", "2025-04-09 15:15:30.25 +0800 CST m=+0.012")).isEqualTo(TIME);
        assertThat(own("GoEvent", "2025-04-09 04:15:30 -0300 -03")).isEqualTo("2025-04-09T07:15:30Z");
        assertThat(own("WcfEvent", "/Date(1744182930250+0800)/")).isEqualTo(TIME);
        assertThat(own("WcfEvent", "/Date(-1000)/")).isEqualTo("1969-12-31T23:59:59Z");
        assertInvalid("WcfEvent", recipes.event("recipes.WcfEvent", "/Date()/"));
        assertThat(own("WindowsEvent", 133886565302500000L)).isEqualTo(TIME);
    }

    @Test
    void twoDigitYears() {
        assertThat(own("Ledger", "98-04-09")).isEqualTo("1998-04-09T00:00:00Z");
        assertThat(own("Ledger", "49-04-09")).isEqualTo("2049-04-09T00:00:00Z");
    }

    private static Instant own(String name, Object... components) {
        return Instant.ofEpochMilli(recipes.timeOf("recipes." + name, components));
    }

    private static Instant held(String holder, Object event) {
        return Instant.ofEpochMilli(recipes.assigner("recipes." + holder).extractTimestamp(event, -1));
    }

    private static void assertInvalid(String holder, Object event) {
        assertThatThrownBy(() -> held(holder, event)).isInstanceOf(InvalidTimestampException.class);
    }
}

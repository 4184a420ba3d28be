package dev.tidemark.kafka.consumer;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.tidemark.kafka.consumer.ClientSettings.FetchLimits;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class SetupTest {
    private final KafkaPipelineBuilder<Reading, ?> builder =
            KafkaPipeline.builder(Reading.perSecond(ReadingWatermarks.strategy()), Reading.DESERIALIZER);

    @Test
    void whatIsMissingOrCannotWorkIsNamed() {
        assertThatThrownBy(() -> builder.start(result -> {})).hasMessageContaining("consumer(properties)");
        assertThatThrownBy(() -> builder.consumer(Map.of())).hasMessageContaining("bootstrap.servers");
        assertThatThrownBy(() -> builder.consumer(with("enable.auto.commit", true)))
                .hasMessageContaining("enable.auto.commit");
        assertThatThrownBy(() -> builder.consumer(with("auto.offset.reset", "none")))
                .hasMessageContaining("earliest or latest");
        assertThatThrownBy(() -> builder.startAt(Instant.MIN)).hasMessageContainingAll("startAt", "1970");
        assertThatThrownBy(() -> builder.startAtOffsetsOf(" ")).hasMessageContaining("blank");
        assertThatThrownBy(() -> builder.topics("a,b")).hasMessageContaining("\"a,b\" is no topic's name");
        assertThatThrownBy(() -> builder.consumer(with("client.id", "a")).start(result -> {}))
                .hasMessageContaining("topics(names)");
        assertThatThrownBy(() -> builder.topics("a").start(result -> {})).hasMessageContaining("folder(path)");
        assertThatThrownBy(() -> KafkaPipeline.builder(
                        Reading.perSecond(ReadingWatermarks.strategy().withSourceWatermarks()), Reading.DESERIALIZER))
                .hasMessageContaining("Kafka supplies no watermarks");
    }

    @Test
    void bothClientsGetTheSecuritySettingsAndTheConsumerJoinsNoGroup() {
        Properties defaults = new Properties();
        defaults.putAll(with("security.protocol", "SASL_SSL"));
        Properties properties = new Properties(defaults);
        properties.putAll(
                Map.of("group.id", "g", "group.protocol", "consumer", "max.poll.records", 5, "my.plugin", "x"));
        ClientSettings settings = new ClientSettings(properties);

        assertThat(settings.forAdmin())
                .containsOnlyKeys(
                        "bootstrap.servers",
                        "security.protocol",
                        "my.plugin",
                        "default.api.timeout.ms",
                        "request.timeout.ms",
                        "metadata.recovery.strategy");
        assertThat(settings.forConsumer(FetchLimits.of(1, 0)))
                .containsKeys("security.protocol", "max.poll.records", "my.plugin")
                .doesNotContainKeys("group.id", "group.protocol");
        assertThat(settings.group()).hasValue("g");
    }

    @Test
    void theUsersTimeoutsAndFetchSizesAreKeptAndFitTogether() {
        assertThat(new ClientSettings(with("request.timeout.ms", "60000")).forAdmin())
                .containsEntry("default.api.timeout.ms", 5000)
                .containsEntry("request.timeout.ms", 5000);
        assertThat(new ClientSettings(with("default.api.timeout.ms", "20000")).forAdmin())
                .containsEntry("default.api.timeout.ms", 20_000)
                .containsEntry("request.timeout.ms", 20_000);
        assertThat(new ClientSettings(with("fetch.max.wait.ms", "15000")).forConsumer(FetchLimits.of(1, 0)))
                .containsEntry("request.timeout.ms", 25_000);
        assertThat(new ClientSettings(with("fetch.max.bytes", 5)).forConsumer(FetchLimits.of(1, 0)))
                .containsEntry("fetch.max.bytes", 5);
    }

    @Test
    void positionsOfFormat1AreReadAndOthersRefused() throws IOException {
        Path file = Path.of("snapshot");
        Map<String, String> stored = Map.of(
                "tidemark kafka", "format=1 tombstones=3 unreadable=4",
                "page-views-2", "offset=1834 leaderEpoch=7 topicId=q3Zr-0aXS_mK1c9eW2vLbg number=5");
        Positions positions = Positions.of(stored, file);

        var position = new Positions.Position(
                new TopicPartition("page-views", 2),
                "q3Zr-0aXS_mK1c9eW2vLbg",
                5,
                new OffsetAndMetadata(1834, Optional.of(7), ""));
        assertThat(positions).isEqualTo(new Positions(List.of(position), 3, 4));
        assertThat(positions.toMap()).isEqualTo(stored);
        assertThatThrownBy(() -> Positions.of(Map.of("clicks-0", "5"), file))
                .hasMessageContaining("not saved by a KafkaPipeline");
        assertThatThrownBy(() -> Positions.of(Map.of("tidemark kafka", "format=2"), file))
                .hasMessageContaining("newer release");
    }

    @Test
    void theModuleUsesOnlyExportedPackages() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.tidemark..internal..", "org.apache.kafka..internals..")
                .check(new ClassFileImporter()
                        .withImportOption(new ImportOption.DoNotIncludeTests())
                        .importPackagesOf(KafkaPipeline.class));
    }

    private static Map<String, Object> with(String name, Object value) {
        return Map.of("bootstrap.servers", "127.0.0.1:9092", name, value);
    }
}

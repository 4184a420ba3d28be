package dev.tidemark.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.Examples;
import dev.tidemark.testing.Page;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualTest {
    @Test
    void theExamplesForKafkaStreamsCompile(@TempDir Path folder) throws IOException {
        Examples examples = Examples.compile(
                "kafka-streams",
                folder,
                "dev.tidemark.kafka.TidemarkKafkaStreams",
                "org.apache.kafka.common.serialization.*",
                "org.apache.kafka.streams.StreamsBuilder",
                "org.apache.kafka.streams.kstream.*");

        assertThat(examples.pages()).map(Page::name).contains("docs/reference/kafka-streams.md");
    }
}

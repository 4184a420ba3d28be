package dev.tidemark.flink.internal.watermarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.flink.internal.watermarks.RealSource.Alignment;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import org.junit.jupiter.api.Test;

/** What reaches Flink's log, which in these tests is a file. */
class WarningsTest {
    private static final Path LOG = Path.of("target/tests.log");
    private static final Logger PLATFORM = Logger.getLogger("dev.tidemark");

    @WatermarkPolicy(punctuatedBy = "value > 0", watermarkFrom = "upTo")
    static final class Unreadable {
        @EventTime
        static long time(Event event) {
            return event.time();
        }

        static String upTo(Event event) {
            return "soon after " + event.time();
        }
    }

    @Test
    void aWarningOfGeneratedCodeGoesToFlinksLogButAPipelinesStaysWhereItWas() throws Exception {
        WatermarkStrategy<Event> strategy = WarningsTest_UnreadableWatermarks.strategy();
        ByteArrayOutputStream platform = new ByteArrayOutputStream();
        StreamHandler handler = new StreamHandler(platform, new SimpleFormatter());
        Level level = PLATFORM.getLevel();
        PLATFORM.setLevel(Level.WARNING);
        PLATFORM.addHandler(handler);
        try {
            RealSource source = new RealSource(strategy, 1, Alignment.NONE);
            source.add(0, "a").send("a", 71);
            source.run(1);
            Pipeline.builder(Job.over(strategy)
                            .window(Windows.tumbling(Duration.ofSeconds(1)))
                            .aggregate(Aggregates.count()))
                    .run(List.of(Event.at(72)));
        } finally {
            PLATFORM.removeHandler(handler);
            PLATFORM.setLevel(level);
            handler.close();
        }

        assertThat(LOG)
                .content()
                .containsPattern("WARN .* A marker moved no watermark.*soon after 71")
                .doesNotContain("soon after 72");
        assertThat(platform.toString(StandardCharsets.UTF_8))
                .contains("soon after 72")
                .doesNotContain("soon after 71");
    }

    @Test
    void withoutPeriodicEmitsNoWindowFiresAndTheLogSaysWhyOnce() throws Exception {
        RealSource source = new RealSource(WatermarkStrategy.of(Event::time), 1, Alignment.NONE, /* tickMillis= */ 0);
        QueueReader reader = source.add(0, "a");
        for (int second = 0; second < 25; second++) {
            reader.send("a", second);
            source.run(1_000);
        }

        assertThat(source.watermark).isEqualTo(Long.MIN_VALUE);
        assertThat(LOG).content().containsOnlyOnce("pipeline.auto-watermark-interval is 0");
    }
}

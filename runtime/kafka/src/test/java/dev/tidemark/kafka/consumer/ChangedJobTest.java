package dev.tidemark.kafka.consumer;

import static dev.tidemark.kafka.consumer.Rig.awaitPushed;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.PipelineBuilder;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.net.URI;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A run that starts with another job than the one that saved its folder. */
class ChangedJobTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void aChangeThatLosesNothingKeepsTheOpenWindow() throws Exception {
        read("a,0", "a,1100", "a,1200");
        rig.send(0, "a,300", "a,1300", "a,2000");

        rig.start(rig.builder(Job.over(ReadingWatermarks.strategy())
                .keyBy(Reading::key)
                .window(Windows.tumbling(ofSeconds(1)))
                .allowedLateness(ofDays(1))
                .aggregate(Aggregates.count())));

        rig.awaitResults("a@0=1", "a@1000=3");
    }

    @Test
    void otherWindowsAreRefusedOrStartEmptyAtTheSameOffsets() throws Exception {
        read("a,0", "a,1100");
        rig.send(0, "a,1300", "a,4000");
        var changed = rig.builder(Job.over(ReadingWatermarks.strategy())
                .keyBy(Reading::key)
                .window(Windows.tumbling(ofSeconds(4)))
                .aggregate(Aggregates.count()));

        assertThatThrownBy(() -> rig.start(changed)).hasMessageContaining("call keepWhatFits()");
        KafkaPipeline run = rig.start(changed.pipeline(PipelineBuilder::keepWhatFits));

        awaitPushed(run, 4);
        rig.awaitResults("a@0=1", "a@0=1");
        assertThat(run.status().pipeline().late()).isZero();
    }

    @Test
    void maxFutureCuresARunThatAnEventFromTheFutureHasStopped() throws Exception {
        read("a,0", "a," + ofDays(100 * 365).toMillis(), "a,1000");
        rig.send(0, "a,2000", "a,2500", "a,3000");

        rig.start(rig.builder(Reading.perSecond(Reading_GuardedWatermarks.strategy())));

        rig.awaitResults("a@0=1", "a@2000=2");
    }

    @Test
    void aTypeThatCannotBeStoredDrawsAWarningBeforeAnyRecord() throws Exception {
        rig.create(1);

        rig.start(rig.builder(Job.over(ReadingWatermarks.strategy())
                .keyBy(reading -> new Site(URI.create(reading.key())))
                .window(Windows.tumbling(ofSeconds(1)))
                .aggregate(Aggregates.count())));

        assertThat(Rig.LOGGED)
                .anyMatch(message -> message.contains("(in Site.address)") && message.contains("codec(URI.class"));
    }

    private record Site(URI address) {}

    private void read(String... values) throws Exception {
        rig.create(1);
        rig.send(0, values);
        try (KafkaPipeline run = rig.start(rig.builder())) {
            awaitPushed(run, values.length);
        }
    }
}

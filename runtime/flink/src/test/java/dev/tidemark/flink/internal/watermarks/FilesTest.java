package dev.tidemark.flink.internal.watermarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.flink.Click;
import dev.tidemark.flink.ClickWatermarks;
import dev.tidemark.flink.InThisJvm;
import dev.tidemark.flink.LocalFlink;
import dev.tidemark.flink.TidemarkFlink;
import dev.tidemark.watermark.WatermarkStrategy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.connector.base.source.hybrid.HybridSource;
import org.apache.flink.connector.file.src.FileSource;
import org.apache.flink.connector.file.src.reader.TextLineInputFormat;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Flink's own sources of files, whose splits end while the job goes on. A line is a number of seconds after noon. */
class FilesTest {
    private static final WatermarkStrategy<String> SECONDS =
            WatermarkStrategy.of(line -> Click.NOON + 1_000 * Long.parseLong(line));

    @TempDir
    Path folder;

    private static FileSource.FileSourceBuilder<String> linesIn(Path folder) {
        return FileSource.forRecordStreamFormat(
                new TextLineInputFormat(), new org.apache.flink.core.fs.Path(folder.toUri()));
    }

    private static FileSource<String> watching(Path folder) {
        return linesIn(folder).monitorContinuously(Duration.ofMillis(20)).build();
    }

    /** The source passes over a name that starts with a dot, and so never sees half a file. */
    private static void write(Path folder, String name, String... lines) throws IOException {
        Files.move(Files.write(folder.resolve("." + name), List.of(lines)), folder.resolve(name));
    }

    private static DataStream<Click> clicks(DataStream<String> lines) {
        return lines.map(line -> Click.at("a", Long.parseLong(line)));
    }

    @Test
    void smallFilesFireWindows() throws Exception {
        StreamExecutionEnvironment environment =
                LocalFlink.environment("parallelism.default", "1", "pipeline.auto-watermark-interval", "100 ms");
        var lines = environment.fromSource(watching(folder), TidemarkFlink.watermarks(SECONDS), "files");
        var results = InThisJvm.collect(TidemarkFlink.run(Click.perMinute(ClickWatermarks.strategy()), clicks(lines)));
        try (var job = LocalFlink.start(environment)) {
            write(folder, "first", "1", "2", "61");
            job.await("the first window", () -> results.size() == 1);
            write(folder, "second", "62", "63", "121");
            job.await("the second window", () -> results.size() == 2);
        }

        assertThat(results).containsExactly(Click.minute("a", 0, 2), Click.minute("a", 1, 3));
    }

    @Test
    void aHybridSubtaskThatIsLeftWithoutSplitsGoesIdle(@TempDir Path history) throws Exception {
        // Each event gives a watermark at once, and Flink then takes the subtask's splits for active ever after.
        WatermarkStrategy<String> strategy = FilesTest_LinesWatermarks.strategy();
        write(history, "one", "1");
        write(history, "other", "2");
        StreamExecutionEnvironment environment = LocalFlink.environment();
        var hybrid = HybridSource.builder(linesIn(history).build())
                .addSource(watching(folder))
                .build();
        DataStream<Click> clicks =
                clicks(environment.fromSource(hybrid, TidemarkFlink.watermarks(strategy), "hybrid", Types.STRING));
        var read = InThisJvm.collect(clicks);
        var results = InThisJvm.collect(TidemarkFlink.run(Click.perMinute(ClickWatermarks.strategy()), clicks));
        try (var job = LocalFlink.start(environment)) {
            job.await("the history", () -> read.size() == 2);
            write(folder, "live", "61");
            job.await("the window", () -> !results.isEmpty());
        }

        assertThat(results).extracting(result -> result.start()).containsOnly(Click.NOON);
    }

    @WatermarkPolicy(emitOnEveryEvent = true, idleAfter = "200ms")
    static final class Lines {
        @EventTime
        static long time(String line) {
            return Click.NOON + 1_000 * Long.parseLong(line);
        }
    }
}

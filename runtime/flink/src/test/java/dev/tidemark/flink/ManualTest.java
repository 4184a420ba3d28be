package dev.tidemark.flink;

import dev.tidemark.testing.Examples;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;

@EnabledIf(
        value = "dev.tidemark.flink.FlinkResultsTest#hasSql",
        disabledReason = "The manual is written for the default version, and has an example of Flink SQL")
class ManualTest {
    @TestFactory
    Stream<DynamicTest> theExamplesForFlinkCompileAndPrintWhatThePageShows(@TempDir Path folder) throws IOException {
        SharedCluster.install();
        return Examples.compile(
                        "flink",
                        folder,
                        "dev.tidemark.flink.FlinkResults",
                        "dev.tidemark.flink.TidemarkFlink",
                        "org.apache.flink.api.common.typeinfo.Types",
                        "org.apache.flink.connector.kafka.source.KafkaSource",
                        "org.apache.flink.streaming.api.datastream.*",
                        "org.apache.flink.streaming.api.environment.StreamExecutionEnvironment")
                .outputTests();
    }

    @AfterEach
    void restoreTheEnvironment() {
        SharedCluster.uninstall();
    }

    /** What {@code getExecutionEnvironment()} gives an example, so that it starts no cluster of its own. */
    @SuppressWarnings("try") // Flink's own close() throws any exception.
    private static final class SharedCluster extends StreamExecutionEnvironment {
        SharedCluster() {
            super(new Configuration(), Thread.currentThread().getContextClassLoader());
            setParallelism(1);
        }

        static void install() {
            initializeContextEnvironment(configuration -> new SharedCluster());
        }

        static void uninstall() {
            resetContextEnvironment();
        }

        @Override
        public JobExecutionResult execute(StreamGraph streams) throws Exception {
            JobGraph graph = streams.getJobGraph(getUserClassloader(), null);
            graph.setClasspaths(List.of(((URLClassLoader) getUserClassloader()).getURLs()));
            return LocalFlink.CLUSTER.executeJobBlocking(graph);
        }
    }
}

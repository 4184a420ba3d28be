package dev.tidemark.flink;

import dev.tidemark.watermark.WatermarkStrategy;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A source of given events, at parallelism 1. It keeps no position, so a restored job reads all of its own list. */
public record ListSource<T>(InThisJvm<List<T>> events, boolean ends) implements Source<T, SourceSplit, String> {
    public static <T> DataStream<T> of(
            StreamExecutionEnvironment environment, List<T> events, Class<T> type, WatermarkStrategy<T> strategy) {
        return new ListSource<>(new InThisJvm<>(events), true).addTo(environment, type, strategy);
    }

    public static <T> DataStream<T> unending(
            StreamExecutionEnvironment environment, List<T> events, Class<T> type, WatermarkStrategy<T> strategy) {
        return new ListSource<>(new InThisJvm<>(events), false).addTo(environment, type, strategy);
    }

    private DataStream<T> addTo(StreamExecutionEnvironment environment, Class<T> type, WatermarkStrategy<T> strategy) {
        String uid = "source-" + environment.getTransformations().size();
        return environment
                .fromSource(this, TidemarkFlink.watermarks(strategy), "list", TypeInformation.of(type))
                .setParallelism(1)
                .uid(uid);
    }

    @Override
    public Boundedness getBoundedness() {
        return ends ? Boundedness.BOUNDED : Boundedness.CONTINUOUS_UNBOUNDED;
    }

    @Override
    public SourceReader<T, SourceSplit> createReader(SourceReaderContext context) {
        var remaining = events.get().iterator();
        return new SourceReader<>() {
            @Override
            public InputStatus pollNext(ReaderOutput<T> output) {
                if (remaining.hasNext()) {
                    output.collect(remaining.next());
                    return InputStatus.MORE_AVAILABLE;
                }
                return ends ? InputStatus.END_OF_INPUT : InputStatus.NOTHING_AVAILABLE;
            }

            @Override
            public CompletableFuture<Void> isAvailable() {
                return remaining.hasNext() || ends
                        ? CompletableFuture.completedFuture(null)
                        : new CompletableFuture<>();
            }

            @Override
            public List<SourceSplit> snapshotState(long checkpoint) {
                return List.of();
            }

            @Override
            public void start() {}

            @Override
            public void addSplits(List<SourceSplit> splits) {}

            @Override
            public void notifyNoMoreSplits() {}

            @Override
            public void close() {}
        };
    }

    @Override
    public SplitEnumerator<SourceSplit, String> createEnumerator(SplitEnumeratorContext<SourceSplit> context) {
        return new SplitEnumerator<>() {
            @Override
            public String snapshotState(long checkpoint) {
                return "";
            }

            @Override
            public void start() {}

            @Override
            public void handleSplitRequest(int subtask, String host) {}

            @Override
            public void addSplitsBack(List<SourceSplit> splits, int subtask) {}

            @Override
            public void addReader(int subtask) {}

            @Override
            public void close() {}
        };
    }

    @Override
    public SplitEnumerator<SourceSplit, String> restoreEnumerator(
            SplitEnumeratorContext<SourceSplit> context, String state) {
        return createEnumerator(context);
    }

    @Override
    public SimpleVersionedSerializer<SourceSplit> getSplitSerializer() {
        return new Constant<>(() -> "none");
    }

    @Override
    public SimpleVersionedSerializer<String> getEnumeratorCheckpointSerializer() {
        return new Constant<>("");
    }

    private record Constant<V>(V value) implements SimpleVersionedSerializer<V> {
        @Override
        public int getVersion() {
            return 1;
        }

        @Override
        public byte[] serialize(V ignored) {
            return new byte[0];
        }

        @Override
        public V deserialize(int version, byte[] bytes) {
            return value;
        }
    }
}

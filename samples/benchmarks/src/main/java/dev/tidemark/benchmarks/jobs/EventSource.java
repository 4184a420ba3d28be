package dev.tidemark.benchmarks.jobs;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongFunction;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.api.connector.source.lib.NumberSequenceSource;
import org.apache.flink.api.connector.source.lib.NumberSequenceSource.NumberSequenceSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/**
 * The events of the current {@link Run}. The subtasks take them in turns, as partitions of one topic would. It asks for
 * no splits, so Flink's source of numbers can stand in for all but the reader.
 */
public record EventSource<E>(Events<E> events)
        implements Source<E, NumberSequenceSplit, Collection<NumberSequenceSplit>> {
    private static final NumberSequenceSource NUMBERS = new NumberSequenceSource(0, Run.PARALLELISM);

    /** Gives the event that has this number in a run. */
    public interface Events<E> extends Serializable {
        LongFunction<E> of(Run run);
    }

    /** Makes a contender's event from the key in its form. */
    interface Form<E> extends Serializable {
        E of(Object key, long value, long time);
    }

    /** For a {@link FlinkWorkload}, whose keys alone are built before the run. */
    static <E> EventSource<E> computed(Form<E> form) {
        return new EventSource<>(run -> {
            FlinkWorkload workload = (FlinkWorkload) run.workload;
            FlinkWorkload.Events<E> withKey = (key, value, time) -> form.of(run.prebuilt[key], value, time);
            return number -> workload.event(number, withKey);
        });
    }

    /** For a job whose whole events are built before the run. */
    public static <E> EventSource<E> prebuilt(Class<E> type) {
        return new EventSource<>(run -> number -> type.cast(run.prebuilt[(int) number]));
    }

    @Override
    public SourceReader<E, NumberSequenceSplit> createReader(SourceReaderContext context) {
        Run run = Run.current();
        LongFunction<E> byNumber = events.of(run);
        return new SourceReader<>() {
            private long next = context.getIndexOfSubtask();

            @Override
            public InputStatus pollNext(ReaderOutput<E> output) throws InterruptedException {
                if (next < Run.PARALLELISM) {
                    run.sourcesReady.countDown();
                    run.sourcesReady.await();
                    run.firstEvent.accumulateAndGet(System.nanoTime(), Math::min);
                }
                if (next < run.events) {
                    output.collect(byNumber.apply(next));
                    next += Run.PARALLELISM;
                    if (next < run.events) {
                        return InputStatus.MORE_AVAILABLE;
                    }
                    run.sourcesDone.countDown();
                }
                return run.ends ? InputStatus.END_OF_INPUT : InputStatus.NOTHING_AVAILABLE;
            }

            @Override
            public CompletableFuture<Void> isAvailable() {
                return next < run.events ? CompletableFuture.allOf() : new CompletableFuture<>();
            }

            @Override
            public List<NumberSequenceSplit> snapshotState(long checkpoint) {
                return List.of();
            }

            @Override
            public void start() {}

            @Override
            public void addSplits(List<NumberSequenceSplit> splits) {}

            @Override
            public void notifyNoMoreSplits() {}

            @Override
            public void close() {}
        };
    }

    @Override
    public Boundedness getBoundedness() {
        return Boundedness.CONTINUOUS_UNBOUNDED;
    }

    @Override
    public SplitEnumerator<NumberSequenceSplit, Collection<NumberSequenceSplit>> createEnumerator(
            SplitEnumeratorContext<NumberSequenceSplit> context) {
        return NUMBERS.createEnumerator(context);
    }

    @Override
    public SplitEnumerator<NumberSequenceSplit, Collection<NumberSequenceSplit>> restoreEnumerator(
            SplitEnumeratorContext<NumberSequenceSplit> context, Collection<NumberSequenceSplit> checkpoint) {
        return NUMBERS.restoreEnumerator(context, checkpoint);
    }

    @Override
    public SimpleVersionedSerializer<NumberSequenceSplit> getSplitSerializer() {
        return NUMBERS.getSplitSerializer();
    }

    @Override
    public SimpleVersionedSerializer<Collection<NumberSequenceSplit>> getEnumeratorCheckpointSerializer() {
        return NUMBERS.getEnumeratorCheckpointSerializer();
    }
}

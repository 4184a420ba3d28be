package dev.tidemark.flink.internal.watermarks;

import dev.tidemark.testing.Event;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.core.io.InputStatus;

/** A reader whose splits are queues. Like one that fetches in batches, it stays with a split while that has records. */
final class QueueReader implements SourceReader<Event, SourceSplit> {
    final Set<String> paused = new HashSet<>();
    long steps;
    private final Map<String, Queue<Consumer<ReaderOutput<Event>>>> splits = new LinkedHashMap<>();
    private final boolean canPause;
    private String current = "";

    QueueReader(boolean canPause) {
        this.canPause = canPause;
    }

    void send(String split, long time) {
        then(split, output -> output.createOutputForSplit(split).collect(Event.at(time)));
    }

    void finish(String split) {
        then(split, output -> output.releaseOutputForSplit(split));
    }

    void then(String split, Consumer<ReaderOutput<Event>> step) {
        splits.get(split).add(step);
    }

    boolean hasReadAll() {
        return splits.values().stream().allMatch(Queue::isEmpty);
    }

    @Override
    public InputStatus pollNext(ReaderOutput<Event> output) {
        List<String> candidates = new ArrayList<>(splits.keySet());
        candidates.add(0, current);
        for (String split : candidates) {
            if (splits.containsKey(split) && !splits.get(split).isEmpty() && !paused.contains(split)) {
                current = split;
                splits.get(split).remove().accept(output);
                steps++;
                break;
            }
        }
        // Told of more, the operator would go on until its task has mail, and this test's timers send none.
        return InputStatus.NOTHING_AVAILABLE;
    }

    @Override
    public void pauseOrResumeSplits(Collection<String> toPause, Collection<String> toResume) {
        if (!canPause) {
            throw new UnsupportedOperationException();
        }
        paused.addAll(toPause);
        paused.removeAll(toResume);
    }

    @Override
    public void addSplits(List<SourceSplit> added) {
        added.forEach(split -> splits.put(split.splitId(), new ArrayDeque<>()));
    }

    @Override
    public CompletableFuture<Void> isAvailable() {
        return new CompletableFuture<>();
    }

    @Override
    public List<SourceSplit> snapshotState(long checkpoint) {
        return List.of();
    }

    @Override
    public void start() {}

    @Override
    public void notifyNoMoreSplits() {}

    @Override
    public void close() {}
}

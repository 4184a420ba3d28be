package dev.tidemark.flink.internal.steps;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.flink.api.java.tuple.Tuple2;

/**
 * The current key's events of the latest time, in batch mode. Flink has sorted a key's events by time, but its sort is not
 * stable, so each comes with a number that tells its order of arrival.
 */
final class LatestEvents<T> {
    private final List<Tuple2<Long, T>> numbered = new ArrayList<>();
    long time;

    boolean isEmpty() {
        return numbered.isEmpty();
    }

    void add(Tuple2<Long, T> event, long itsTime) {
        numbered.add(event);
        time = itsTime;
    }

    /** Removes and returns the events, in order of arrival. */
    List<T> take() {
        List<T> events = numbered.stream()
                .sorted(Comparator.comparing(each -> each.f0))
                .map(each -> each.f1)
                .toList();
        numbered.clear();
        return events;
    }
}

package dev.tidemark.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.TreeSet;

/** The events that the chart shows: an even sample of those that lag, and those that need the largest bounds. */
final class LagSample {
    static final int WORST = 1000;
    private static final int EVEN = 4000;

    /** An event's place in the stream, its lag, and the smallest bound that keeps it, in milliseconds. */
    record Point(long index, long lag, long need) {}

    private final PriorityQueue<Point> worst = new PriorityQueue<>(Comparator.comparingLong(Point::need));
    private List<Point> even = new ArrayList<>();
    private long seen;
    private long stride = 1;

    /** An event must need more than this to be among the worst. */
    private long toBeat;

    void add(long index, long lag, long need) {
        if ((seen++ & (stride - 1)) == 0) {
            if (even.size() == EVEN) {
                thin();
            }
            even.add(new Point(index, lag, need));
        }
        if (need > toBeat) {
            worst.add(new Point(index, lag, need));
            if (worst.size() > WORST) {
                toBeat = worst.remove().need();
            }
        }
    }

    private void thin() {
        List<Point> kept = new ArrayList<>();
        for (int i = 0; i < even.size(); i += 2) {
            kept.add(even.get(i));
        }
        even = kept;
        stride *= 2;
    }

    /** Returns n, where the even sample holds every n-th event that lags. */
    long stride() {
        return stride;
    }

    /** Returns the even sample, with the worst of the events that this bound drops, in order of arrival. */
    List<Point> pointsAt(long bound) {
        TreeSet<Point> points = new TreeSet<>(Comparator.comparingLong(Point::index));
        points.addAll(even);
        worst.stream().filter(point -> point.need() > bound).forEach(points::add);
        return List.copyOf(points);
    }
}

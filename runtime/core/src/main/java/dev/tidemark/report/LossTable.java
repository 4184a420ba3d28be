package dev.tidemark.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Chooses the few bounds that are worth comparing. */
final class LossTable {
    private static final int ROUND_ROWS = 4;

    /** A bound in milliseconds, the events that it would lose, and why it is listed. */
    record Row(long bound, long behind, long dropped, String note) {}

    private LossTable() {}

    static List<Row> rows(LagReport report) {
        Map<Long, List<String>> notes = new TreeMap<>();
        notes.put(0L, new ArrayList<>());
        long advised = report.advisedBound().toMillis();
        Map<Long, String> keeps = new TreeMap<>();
        keeps.put(smallestKeeping(report, 0.99), "keeps 99%");
        keeps.put(smallestKeeping(report, LagReport.ADVISED_SHARE), "keeps 99.9%");
        keeps.put(smallestKeeping(report, 1), "keeps all");
        keeps.forEach((bound, note) -> notesAt(notes, bound).add(note));
        notesAt(notes, advised).add("advised");
        if (report.tally.job.bound() > 0) {
            notesAt(notes, report.tally.job.bound()).add("yours");
        }
        roundBounds(report.losses.needs).forEach(bound -> notesAt(notes, bound));
        return notes.entrySet().stream()
                .map(entry -> new Row(
                        entry.getKey(),
                        report.losses.lags.countAbove(entry.getKey()),
                        report.losses.needs.countAbove(entry.getKey()),
                        String.join(", ", entry.getValue())))
                .toList();
    }

    private static List<String> notesAt(Map<Long, List<String>> notes, long bound) {
        return notes.computeIfAbsent(bound, unused -> new ArrayList<>());
    }

    /** Rounds up where the count of events behind the watermark would otherwise not be exact. */
    private static long smallestKeeping(LagReport report, double share) {
        long bound = report.boundKeeping(share).toMillis();
        return bound >= report.losses.lags.max() ? bound : report.tally.buckets.roundUp(bound);
    }

    /** Returns round bounds, spread over those at which the loss falls by a third or more. */
    private static List<Long> roundBounds(Histogram needs) {
        List<Long> telling = new ArrayList<>();
        long previous = needs.countAbove(0);
        for (long bound : Durations.ROUND) {
            long loss = needs.countAbove(bound);
            if (loss > 0 && loss <= previous - previous / 3 && loss < previous && bound <= 1000 * Durations.DAY) {
                telling.add(bound);
                previous = loss;
            }
        }
        int count = Math.min(ROUND_ROWS, telling.size());
        List<Long> chosen = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            chosen.add(telling.get(i * telling.size() / count));
        }
        return chosen;
    }
}

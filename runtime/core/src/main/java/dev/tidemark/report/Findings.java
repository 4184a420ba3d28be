package dev.tidemark.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A report in words, the same for the text and the page. */
final class Findings {
    private final LagReport report;
    private final Tally tally;
    private final ReportedJob job;

    Findings(LagReport report) {
        this.report = report;
        this.tally = report.tally;
        this.job = tally.job;
    }

    static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    static String events(long count) {
        return count(count) + (count == 1 ? " event" : " events");
    }

    static String duration(Duration duration) {
        return Durations.format(duration.toMillis());
    }

    /** Writes a share of all events so that only none reads 0%, and only all reads 100%. */
    String share(long count) {
        if (count == 0) {
            return "0%";
        }
        boolean nearlyAll = count > 0.999 * tally.events;
        int digits = count >= 0.01 * tally.events ? 3 : 2;
        BigDecimal percent = BigDecimal.valueOf(count)
                .movePointRight(2)
                .divide(
                        BigDecimal.valueOf(tally.events),
                        new MathContext(digits, nearlyAll ? RoundingMode.DOWN : RoundingMode.HALF_UP));
        return percent.stripTrailingZeros().toPlainString() + "%";
    }

    String extent() {
        String skipped = tally.invalid == 0 ? "" : " Skipped for an invalid time: " + count(tally.invalid) + ".";
        if (tally.events == 0) {
            return "There are no events to judge by." + skipped;
        }
        return events(tally.events) + ", from " + Instant.ofEpochMilli(tally.earliest) + " to "
                + Instant.ofEpochMilli(tally.highest) + "." + skipped;
    }

    String disorder() {
        long count = report.outOfOrder();
        if (count == 0) {
            return "0 out of order.";
        }
        return count(count) + " out of order (" + share(count) + "). Their lag: median "
                + duration(report.lagQuantile(0.5)) + ", p90 " + duration(report.lagQuantile(0.9)) + ", p99 "
                + duration(report.lagQuantile(0.99)) + ", worst " + duration(report.worstLag()) + ".";
    }

    String droppedHeading() {
        return job.hasSessions() ? "Dropped, at most" : "Dropped by windows";
    }

    /** Says what the losses in this report are. */
    String meaning() {
        return (report.isPartitioned() ? "These losses are with a watermark for each partition. " : "") + whenDropped();
    }

    private String whenDropped() {
        if (!job.savesSome()) {
            return "A job with inOrder drops exactly the events behind the watermark. A window that is still open"
                    + " takes such an event, so windows may drop fewer.";
        }
        String lateness = job.lateness() == 0 ? "" : ", allowed lateness " + Durations.format(job.lateness());
        return "An event behind the watermark is dropped only if its window ("
                + (job.windows() == null ? "any" : job.windows()) + lateness + ") has closed."
                + (job.hasSessions() ? " One that joins an open session is kept, but is counted here." : "");
    }

    String adviceEffect() {
        long dropped = report.dropped(report.advisedBound());
        if (dropped == 0) {
            return "drops none of these events";
        }
        boolean exact = job.windows() != null && !job.hasSessions();
        return "drops " + (exact ? "" : "at most ") + events(dropped) + " (" + share(dropped) + ")";
    }

    /** Returns what else the reader should know before taking the advice. */
    List<String> remarks() {
        List<String> remarks = new ArrayList<>();
        if (tally.jumps > 0) {
            remarks.add(jumps());
        }
        if (tally.outliers > 0) {
            remarks.add(outliers());
        }
        if (report.isPartitioned()) {
            remarks.add(partitions());
        }
        if (job.hasOtherPolicy() && report.losses == tally.asPartitioned) {
            remarks.add("The figures are for a bound alone. With its whole policy, your strategy drops "
                    + events(tally.droppedByStrategy) + ".");
        }
        return remarks;
    }

    private String jumps() {
        String places = tally.firstJumps.stream()
                .map(jump -> "after event " + count(jump.after()) + ", from " + Instant.ofEpochMilli(jump.from())
                        + " to " + Instant.ofEpochMilli(jump.to()))
                .collect(Collectors.joining("; ", "", tally.jumps > tally.firstJumps.size() ? "; and so on" : ""));
        return "Time jumps back " + (tally.jumps == 1 ? "" : count(tally.jumps) + " times: ") + places
                + ". It goes on from there, as when a log starts again, or recordings were joined. What follows a"
                + " jump counts as out of order, so measure each part alone before you take the advice.";
    }

    private String outliers() {
        String examples = tally.firstOutliers.stream()
                .map(time -> Instant.ofEpochMilli(time).toString())
                .collect(Collectors.joining(", ", "", tally.outliers > tally.firstOutliers.size() ? ", ..." : ""));
        long harm = tally.droppedByStrategy - tally.asPartitioned.needs.countAbove(job.bound());
        return "Far in the future: " + events(tally.outliers) + " (" + examples + "). The figures assume that maxFuture"
                + " keeps such times from moving the watermark."
                + (harm > 0
                        ? " Otherwise a bound of " + Durations.format(job.bound()) + " drops " + count(harm) + " more."
                        : "");
    }

    private String partitions() {
        String subject = "A watermark for each of the " + count(job.partitions()) + " partitions";
        if (report.partitionDelay().isEmpty()) {
            return subject + " stands still for most of the stream, because a partition has sent nothing. So the"
                    + " figures are too good: set idleAfter, or keep one watermark.";
        }
        Duration delay = report.partitionDelay().orElseThrow();
        Duration each = report.boundKeeping(LagReport.ADVISED_SHARE);
        Duration one = report.withOneWatermark().boundKeeping(LagReport.ADVISED_SHARE);
        return subject + (each.plus(delay).compareTo(one) < 0 ? " does better than" : " does no better than")
                + " one for all. To keep 99.9% it needs " + duration(each) + ", and typically waits "
                + duration(delay) + " more for the slowest partition; one watermark needs " + duration(one) + ".";
    }

    String precision() {
        return "Counts are exact" + (job.hasSessions() ? " but for sessions" : "") + "; durations over "
                + Durations.format(Buckets.EXACT_UP_TO) + " may be rounded up, by less than 1%.";
    }
}

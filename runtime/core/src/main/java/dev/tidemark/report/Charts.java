package dev.tidemark.report;

import java.util.StringJoiner;

/** The two figures of the page, drawn for the strategy's own bound or, if it has none, for the advised one. */
final class Charts {
    private static final int CURVE_STEPS = 400;

    private final LagReport report;
    private final Losses losses;
    private final Findings findings;
    private final boolean savesSome;
    private final long bound;
    private final String boundLabel;

    Charts(LagReport report, Findings findings) {
        this.report = report;
        this.losses = report.losses;
        this.findings = findings;
        savesSome = report.tally.job.savesSome();
        long own = report.tally.job.bound();
        bound = own > 0 ? own : report.advisedBound().toMillis();
        boundLabel = (own > 0 ? "your bound: " : "advised bound: ") + Durations.format(bound);
    }

    String lagOverStream() {
        Plot plot = new Plot(
                "The lag of events in order of arrival, with the " + boundLabel,
                Plot.Axis.linear("Events, in order of arrival", report.events()),
                durations(report.isPartitioned() ? "Lag behind slowest partition (log)" : "Lag (log scale)", losses));
        StringBuilder inTime = new StringBuilder();
        StringBuilder saved = new StringBuilder();
        StringBuilder lost = new StringBuilder();
        for (LagSample.Point point : losses.sample.pointsAt(bound)) {
            if (point.need() > bound) {
                lost.append(plot.cross(point.index(), point.lag()));
            } else {
                (point.lag() > bound ? saved : inTime).append(plot.dot(point.index(), point.lag()));
            }
        }
        plot.path("dots in-time", inTime);
        plot.path("dots behind", saved);
        plot.path("crosses dropped", lost);
        plot.level(bound, boundLabel);

        long behind = losses.lags.countAbove(bound);
        long dropped = losses.needs.countAbove(bound);
        String legend = key("dot in-time", "Within the bound: " + Findings.count(losses.lags.countAbove(0) - behind))
                + (savesSome
                        ? key("dot behind", "Behind the watermark, but kept: " + Findings.count(behind - dropped))
                        : "")
                + key(
                        "cross dropped",
                        (savesSome ? findings.droppedHeading() : "Behind the watermark") + ": "
                                + Findings.count(dropped));
        return figure("Lag over the stream", legend, plot, sampling(dropped));
    }

    private String sampling(long dropped) {
        long stride = losses.sample.stride();
        if (stride == 1) {
            return "Each mark is an event that lags.";
        }
        return "The marks are one in " + Findings.count(stride) + " of the events that lag, and "
                + (dropped <= LagSample.WORST ? "all" : "the worst " + Findings.count(LagSample.WORST))
                + " of those that are lost.";
    }

    String lossAgainstBound() {
        Losses asOne = report.tally.asOne;
        Plot.Axis bounds = durations("Bound: outOfOrderness (log scale)", asOne);
        Plot plot = new Plot(
                "The number of events lost at each bound",
                bounds,
                Plot.Axis.ofCounts("Events (log scale)", report.outOfOrder()));
        String legend = key("stroke " + (savesSome ? "behind" : "dropped"), "Behind the watermark");
        if (savesSome) {
            plot.path("curve behind", curve(plot, bounds, losses.lags));
            legend += key("stroke dropped", findings.droppedHeading());
        }
        if (report.isPartitioned()) {
            plot.path("curve one", curve(plot, bounds, asOne.needs));
            legend += key("stroke one", "Lost with one watermark for all partitions");
        }
        plot.path("curve dropped", curve(plot, bounds, losses.needs));
        plot.upright(bound, boundLabel);
        return figure("Loss against bound", legend, plot, findings.meaning());
    }

    private static String curve(Plot plot, Plot.Axis bounds, Histogram histogram) {
        StringJoiner points = new StringJoiner("L", "M", "");
        for (int step = 0; step <= CURVE_STEPS; step++) {
            long at = bounds.valueAt((double) step / CURVE_STEPS);
            points.add(plot.point(at, histogram.countAbove(at)));
        }
        return points.toString();
    }

    /** The axis turns logarithmic at the lower quartile, so that the smallest lags do not take most of it. */
    private Plot.Axis durations(String title, Losses shown) {
        long lowerQuartile = shown.lags.limitExceededBy(shown.lags.countAbove(0) * 3 / 4);
        return Plot.Axis.ofDurations(title, lowerQuartile, Math.max(bound, shown.lags.max()));
    }

    private static String key(String style, String label) {
        return "<li><i class=\"" + style + "\"></i>" + HtmlPage.escape(label) + "</li>";
    }

    private static String figure(String heading, String legend, Plot plot, String caption) {
        return "<figure><header><h2>" + heading + "</h2><ul>" + legend + "</ul></header>\n<div class=\"wide\">"
                + plot.finish() + "</div>\n<figcaption>" + HtmlPage.escape(caption) + "</figcaption></figure>\n";
    }
}

package dev.tidemark.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.LongFunction;
import java.util.stream.LongStream;

/** One inline SVG with two labelled axes. Its colours come from the page's style sheet. */
final class Plot {
    private static final int WIDTH = 920;
    private static final int HEIGHT = 290;
    private static final int LEFT = 78;
    private static final int RIGHT = WIDTH - 28;
    private static final int TOP = 14;
    private static final int BOTTOM = HEIGHT - 48;

    /** An axis from 0 to {@code max}. It is linear if {@code knee} is 0, and else logarithmic from about there on. */
    record Axis(String title, long max, long knee, List<Long> ticks, LongFunction<String> label) {
        static Axis ofDurations(String title, long typical, long max) {
            return new Axis(title, withHeadroom(max), Math.max(1, typical), Durations.ROUND, Durations::format);
        }

        static Axis ofCounts(String title, long max) {
            List<Long> powers =
                    LongStream.iterate(1, n -> n * 10).limit(18).boxed().toList();
            return new Axis(title, withHeadroom(max), 1, powers, Findings::count);
        }

        static Axis linear(String title, long max) {
            long power = (long) Math.pow(10, Math.floor(Math.log10(Math.max(1, max / 8.0))));
            long step = LongStream.of(power, 2 * power, 5 * power, 10 * power)
                    .filter(candidate -> max / candidate <= 8)
                    .findFirst()
                    .orElseThrow();
            List<Long> ticks =
                    LongStream.rangeClosed(1, 8).map(n -> n * step).boxed().toList();
            return new Axis(title, Math.max(1, max), 0, ticks, Findings::count);
        }

        private static long withHeadroom(long max) {
            return (long) Math.max(10, max * 1.4);
        }

        double fraction(long value) {
            return knee == 0
                    ? (double) value / max
                    : Math.log1p((double) value / knee) / Math.log1p((double) max / knee);
        }

        /** The inverse of {@link #fraction} on a logarithmic axis. */
        long valueAt(double fraction) {
            return (long) (Math.expm1(fraction * Math.log1p((double) max / knee)) * knee);
        }

        /** Returns 0, and those ticks that leave this fraction of the axis between them. */
        List<Long> ticksApart(double gap) {
            List<Long> shown = new ArrayList<>(List.of(0L));
            for (long tick : ticks) {
                if (tick <= max && fraction(tick) - fraction(shown.get(shown.size() - 1)) >= gap) {
                    shown.add(tick);
                }
            }
            return shown;
        }
    }

    private final StringBuilder svg = new StringBuilder();
    private final Axis across;
    private final Axis up;

    Plot(String description, Axis across, Axis up) {
        this.across = across;
        this.up = up;
        svg.append(format(
                "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">\n",
                WIDTH, HEIGHT, HtmlPage.escape(description)));
        for (long tick : up.ticksApart(0.1)) {
            path(tick == 0 ? "axis" : "grid", format("M%d %.1fH%d", LEFT, y(tick), RIGHT));
            text("tick", "end", LEFT - 8, y(tick) + 4, up.label().apply(tick));
        }
        for (long tick : across.ticksApart(0.07)) {
            path("axis", format("M%.1f %dv5", x(tick), BOTTOM));
            text("tick", "middle", x(tick), BOTTOM + 19, across.label().apply(tick));
        }
        text("title", "middle", (LEFT + RIGHT) / 2.0, HEIGHT - 6, across.title());
        svg.append("<g transform=\"rotate(-90)\">");
        text("title", "middle", -(TOP + BOTTOM) / 2.0, 13, up.title());
        svg.append("</g>\n");
    }

    /** Returns path data for a dot, which a round line cap makes visible. */
    String dot(long acrossValue, long upValue) {
        return "M" + point(acrossValue, upValue) + "h0";
    }

    String cross(long acrossValue, long upValue) {
        return "M" + point(acrossValue, upValue) + "m-3-3l6 6m0-6l-6 6";
    }

    String point(long acrossValue, long upValue) {
        return format("%.1f %.1f", x(acrossValue), y(upValue));
    }

    void path(String style, CharSequence data) {
        if (!data.isEmpty()) {
            svg.append("<path class=\"")
                    .append(style)
                    .append("\" d=\"")
                    .append(data)
                    .append("\"/>\n");
        }
    }

    void level(long upValue, String label) {
        path("bound", format("M%d %.1fH%d", LEFT, y(upValue), RIGHT));
        // Below the line where there is room, since the marks above it matter more.
        boolean roomBelow = y(upValue) < BOTTOM - 22;
        text("label", "start", LEFT + 6, y(upValue) + (roomBelow ? 16 : -7), label);
    }

    void upright(long acrossValue, String label) {
        double x = x(acrossValue);
        boolean roomOnRight = x < RIGHT - 170;
        path("bound", format("M%.1f %dV%d", x, TOP, BOTTOM));
        text("label", roomOnRight ? "start" : "end", roomOnRight ? x + 7 : x - 7, TOP + 11, label);
    }

    String finish() {
        return svg + "</svg>";
    }

    private double x(long value) {
        return LEFT + across.fraction(value) * (RIGHT - LEFT);
    }

    private double y(long value) {
        return BOTTOM - up.fraction(value) * (BOTTOM - TOP);
    }

    private void text(String style, String anchor, double x, double y, String text) {
        svg.append(format(
                "<text class=\"%s\" text-anchor=\"%s\" x=\"%.1f\" y=\"%.1f\">%s</text>\n",
                style, anchor, x, y, HtmlPage.escape(text)));
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
    private static String format(String template, Object... values) {
        return String.format(Locale.ROOT, template, values);
    }
}

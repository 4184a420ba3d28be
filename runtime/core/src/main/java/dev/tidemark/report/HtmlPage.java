package dev.tidemark.report;

/** Lays a report out as one page, with no script and nothing to fetch. */
final class HtmlPage {
    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <style>
            :root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --ink: #1b2430; --muted: #566273;
              --rule: #e1e5eb; --blue: #2b6cb8; --amber: #b87500; --red: #c92a3c; --wash: #e9f1fb }
            @media (prefers-color-scheme: dark) {
              :root { --page: #10151c; --card: #19202a; --ink: #e7ecf2; --muted: #9daabb;
                --rule: #2c3644; --blue: #6cabf0; --amber: #ecb84a; --red: #ff7583; --wash: #1c2f47 }
            }
            body { margin: 0 auto; padding: 24px 20px; max-width: 960px; background: var(--page); color: var(--ink);
              font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
            h1 { margin: 0; font-size: 24px; line-height: 1.3 }
            h2 { margin: 0; font-size: 16px }
            p { margin: 4px 0 }
            section, figure, dl > div { margin: 12px 0; padding: 12px 18px; background: var(--card);
              border: 1px solid var(--rule); border-radius: 8px }
            .advice { background: var(--wash) }
            code { font: 600 16px ui-monospace, monospace; user-select: all }
            dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 12px; margin: 12px 0 }
            dl > div, dd { margin: 0 }
            dd { font-size: 21px; font-weight: 600 }
            dt, figcaption, th, .note { color: var(--muted); font-size: 13px; font-weight: 400 }
            header, ul { display: flex; flex-wrap: wrap; gap: 2px 18px; align-items: baseline }
            header { justify-content: space-between }
            ul { margin: 0; padding: 0; list-style: none; font-size: 13px }
            i { display: inline-block; margin-right: 6px; vertical-align: middle; font-style: normal }
            .dot { width: 8px; height: 8px; border-radius: 50%; background: currentColor }
            .cross::before { content: "\\d7"; font: 700 17px/1 sans-serif }
            .stroke { width: 18px; border-top: 2px solid }
            .wide { overflow-x: auto }
            svg { display: block; min-width: 640px; margin: 6px 0 }
            path { fill: none; stroke: currentColor }
            text { fill: var(--muted); font-size: 12px }
            .title { font-size: 13px }
            .label { fill: var(--ink); font-size: 13px; font-weight: 600; stroke: var(--card); stroke-width: 4;
              stroke-linejoin: round; paint-order: stroke }
            .grid { color: var(--rule) }
            .axis { color: var(--muted) }
            .bound { stroke-width: 1.5; stroke-dasharray: 6 4 }
            .dots { stroke-width: 4.5; stroke-linecap: round }
            .dots.in-time { stroke-width: 3; opacity: .6 }
            .crosses { stroke-width: 1.6 }
            .curve { stroke-width: 2; stroke-linejoin: round }
            .in-time, .one { color: var(--blue) }
            .behind { color: var(--amber) }
            .dropped { color: var(--red) }
            .curve.behind { stroke-dasharray: 7 3 }
            .stroke.behind { border-top-style: dashed }
            .curve.one { stroke-dasharray: 2 3 }
            .stroke.one { border-top-style: dotted }
            table { width: 100%; margin-bottom: 8px; border-collapse: collapse; font-variant-numeric: tabular-nums }
            th, td { padding: 4px 12px; text-align: right; white-space: nowrap; border-bottom: 1px solid var(--rule) }
            th:last-child, td:last-child { text-align: left; padding-left: 32px }
            td span { display: inline-block; min-width: 68px }
            </style>
            """;

    private final LagReport report;
    private final Findings findings;
    private final StringBuilder html = new StringBuilder(HEAD);

    HtmlPage(LagReport report) {
        this.report = report;
        this.findings = new Findings(report);
    }

    /** Escapes all but plain ASCII, so the page reads the same whatever encoding it is saved in. */
    static String escape(String text) {
        StringBuilder escaped = new StringBuilder();
        text.codePoints().forEach(c -> {
            if (Character.isISOControl(c)) {
                escaped.append(' ');
            } else if (c > '~' || "<>&\"'".indexOf(c) >= 0) {
                escaped.append("&#").append(c).append(';');
            } else {
                escaped.append((char) c);
            }
        });
        return escaped.toString();
    }

    String render(String title) {
        element("title", "", title);
        html.append("<body>\n");
        element("h1", "", title);
        element("p", "note", findings.extent());
        if (report.events() > 0) {
            figures();
            advice();
            Charts charts = new Charts(report, findings);
            html.append(charts.lagOverStream()).append(charts.lossAgainstBound());
            table();
        }
        return html.append("</body>\n</html>\n").toString();
    }

    private void figures() {
        html.append("<dl>\n");
        figure(Findings.count(report.outOfOrder()) + " out of order", findings.share(report.outOfOrder()));
        figure("Their median lag", Findings.duration(report.lagQuantile(0.5)));
        figure("90th percentile", Findings.duration(report.lagQuantile(0.9)));
        figure("99th percentile", Findings.duration(report.lagQuantile(0.99)));
        figure("Worst lag", Findings.duration(report.worstLag()));
        html.append("</dl>\n");
    }

    private void figure(String name, String value) {
        html.append("<div>");
        element("dt", "", name);
        element("dd", "", value);
        html.append("</div>\n");
    }

    private void advice() {
        html.append("<section class=\"advice\">\n");
        element("h2", "note", "Advice");
        element("code", "", report.advisedPolicy());
        element("p", "", "This bound " + findings.adviceEffect() + ".");
        findings.remarks().forEach(remark -> element("p", "", remark));
        html.append("</section>\n");
    }

    private void table() {
        boolean savesSome = report.tally.job.savesSome();
        html.append("<section><h2>What each bound loses</h2>\n<div class=\"wide\"><table>\n<tr>");
        element("th", "", "Bound");
        element("th", "", "Behind the watermark");
        if (savesSome) {
            element("th", "", findings.droppedHeading());
        }
        html.append("<th></th></tr>\n");
        for (LossTable.Row row : LossTable.rows(report)) {
            html.append(row.bound() == report.advisedBound().toMillis() ? "<tr class=\"advice\">" : "<tr>");
            element("td", "", Durations.format(row.bound()));
            countCell(row.behind());
            if (savesSome) {
                countCell(row.dropped());
            }
            element("td", "", row.note());
            html.append("</tr>\n");
        }
        html.append("</table></div>\n");
        element("p", "note", findings.precision());
        html.append("</section>\n");
    }

    private void countCell(long count) {
        html.append("<td>").append(Findings.count(count)).append(' ');
        element("span", "note", findings.share(count));
        html.append("</td>");
    }

    private void element(String tag, String style, String text) {
        String attribute = style.isEmpty() ? "" : " class=\"" + style + "\"";
        html.append("<" + tag + attribute + ">" + escape(text) + "</" + tag + ">");
    }
}

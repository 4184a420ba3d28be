package dev.tidemark.report;

import java.util.ArrayList;
import java.util.List;

/** Lays a report out for a terminal or a log. */
final class TextPage {
    private static final int WIDTH = 100;

    private TextPage() {}

    static String render(LagReport report) {
        Findings findings = new Findings(report);
        if (report.events() == 0) {
            return findings.extent();
        }
        List<String> blocks = new ArrayList<>();
        blocks.add(wrap(findings.extent()) + "\n" + wrap(findings.disorder()));
        if (report.outOfOrder() > 0) {
            blocks.add(table(report, findings));
            blocks.add(wrap(findings.meaning()) + "\n" + wrap(findings.precision()));
        }
        findings.remarks().forEach(remark -> blocks.add(wrap(remark)));
        blocks.add("Advice: " + report.advisedPolicy() + " " + findings.adviceEffect() + ".");
        return String.join("\n\n", blocks);
    }

    private static String table(LagReport report, Findings findings) {
        List<LossTable.Row> rows = LossTable.rows(report);
        List<String> bounds = new ArrayList<>(List.of("Bound"));
        List<String> behind = new ArrayList<>(List.of("Behind the watermark"));
        List<String> dropped = new ArrayList<>(List.of(findings.droppedHeading()));
        for (LossTable.Row row : rows) {
            bounds.add(Durations.format(row.bound()));
            behind.add(Findings.count(row.behind()) + " " + padLeft(findings.share(row.behind()), 9));
            dropped.add(Findings.count(row.dropped()) + " " + padLeft(findings.share(row.dropped()), 9));
        }
        List<List<String>> columns =
                report.tally.job.savesSome() ? List.of(bounds, behind, dropped) : List.of(bounds, behind);
        List<String> lines = new ArrayList<>();
        for (int i = 0; i <= rows.size(); i++) {
            StringBuilder line = new StringBuilder();
            for (List<String> column : columns) {
                int width = column.stream().mapToInt(String::length).max().orElseThrow();
                line.append(padLeft(column.get(i), width + 3));
            }
            lines.add((line + (i == 0 ? "" : "   " + rows.get(i - 1).note())).stripTrailing());
        }
        return String.join("\n", lines);
    }

    private static String padLeft(String text, int width) {
        return " ".repeat(Math.max(0, width - text.length())) + text;
    }

    private static String wrap(String sentences) {
        return sentences.replaceAll("(?=.{" + (WIDTH + 1) + "})(.{1," + WIDTH + "}) ", "$1\n");
    }
}

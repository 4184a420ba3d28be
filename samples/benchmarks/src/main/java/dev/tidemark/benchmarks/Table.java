package dev.tidemark.benchmarks;

import java.util.Locale;

/** A Markdown table whose first column is text and whose others are figures. */
public final class Table {
    private final StringBuilder text = new StringBuilder();

    public Table(String... heads) {
        row((Object[]) heads);
        text.append("|---|").append("--:|".repeat(heads.length - 1)).append('\n');
    }

    /** Adds a row. A number gets about three digits, and NaN, which stands for "not measured", an empty cell. */
    public void row(Object... cells) {
        for (Object cell : cells) {
            text.append("| ")
                    .append(cell instanceof Double number ? figure(number) : cell)
                    .append(' ');
        }
        text.append("|\n");
    }

    public static String ratio(double value, double base) {
        return Double.isNaN(value / base) ? "" : figure(value / base) + " ×";
    }

    private static String figure(double number) {
        if (Double.isNaN(number)) {
            return "";
        }
        return String.format(Locale.ROOT, number >= 100 ? "%,.0f" : number >= 3 ? "%.1f" : "%.2f", number);
    }

    @Override
    public String toString() {
        return text.toString();
    }
}

package dev.tidemark.internal.row;

import dev.tidemark.spi.Row;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;

/**
 * An accumulator with the figures that it was stored for. Flink's heap backend reads all state before it knows the job,
 * so a row is converted to the job's figures when it is first used.
 *
 * @param accumulator a {@link Row} or a {@link PartialRow}
 */
public record StoredRow(List<String> figures, Object accumulator) {
    /** Converts accumulators to one list of figures. Any thread may use it. */
    public static final class Converter {
        private final List<String> figures;
        private final Map<List<String>, RowMigration> migrations = new ConcurrentHashMap<>();

        public Converter(List<String> figures) {
            this.figures = figures;
        }

        /** Returns a row or a partial row, given that or a stored row. */
        public Object convert(Object accumulator) {
            if (!(accumulator instanceof StoredRow stored)) {
                return accumulator;
            }
            return stored.figures.equals(figures)
                    ? stored.accumulator
                    : migrations
                            .computeIfAbsent(
                                    stored.figures,
                                    lines -> Objects.requireNonNull(
                                            RowMigration.between(lines, figures, UnaryOperator.identity())))
                            .apply(stored.accumulator);
        }
    }
}

package dev.tidemark.processor.write;

import static dev.tidemark.processor.write.SummaryWriter.FIGURES;

import com.palantir.javapoet.CodeBlock;
import dev.tidemark.processor.model.Figure;
import dev.tidemark.processor.model.ValueKind;
import dev.tidemark.processor.write.Column.Role;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The body of a summary's {@code merge}. Only first and last values branch on the data. */
final class RowMergeCode {
    private RowMergeCode() {}

    static CodeBlock of(List<Figure> figures, Columns columns) {
        // A set, since figures may share a column.
        Set<CodeBlock> statements = new LinkedHashSet<>();
        figures.stream()
                .filter(figure -> figure.kind() == Figure.Kind.FIRST || figure.kind() == Figure.Kind.LAST)
                .collect(Collectors.groupingBy(columns::timeOf, LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .forEach(group -> statements.add(byTime(group, columns)));
        for (Figure figure : figures) {
            Column column = columns.valueOf(figure);
            switch (column.role()) {
                case SUM -> statements.add(sum(column));
                case MIN, MAX -> statements.add(extreme(column));
                case DISTINCT -> statements.add(combine(column, "addDistinct"));
                case SPREAD -> statements.add(spread(column, columns.countOf(figure), columns.originOf(column)));
                case PERCENTILE -> statements.add(percentile(column, columns.bucketsOf(figure)));
                default -> {}
            }
        }
        // Counts come last, since the statements above need them as they were.
        columns.all().stream()
                .filter(column -> column.role() == Role.COUNT)
                .forEach(count -> statements.add(statement("$L += $L", count.into(), count.from())));
        return CodeBlock.join(statements, "");
    }

    /** Takes over all the values that go by one time. */
    private static CodeBlock byTime(Map.Entry<Column, List<Figure>> group, Columns columns) {
        Column time = group.getKey();
        CodeBlock wins =
                CodeBlock.of(time.role() == Role.FIRST_TIME ? "$L < $L" : "$L >= $L", time.from(), time.into());
        if (time.canBeEmpty()) {
            Column count = columns.countOf(group.getValue().get(0));
            wins = CodeBlock.of("$L == 0$W|| ($L != 0 && $L)", count.into(), count.from(), wins);
        }
        CodeBlock.Builder code = CodeBlock.builder().beginControlFlow("if ($L)", wins);
        code.addStatement("$L = $L", time.into(), time.from());
        group.getValue().stream()
                .map(columns::valueOf)
                .distinct()
                .forEach(value -> code.addStatement("$L = $L", value.into(), value.from()));
        return code.endControlFlow().build();
    }

    private static CodeBlock sum(Column column) {
        return column.member().kind().isWhole()
                ? statement("$1T.addWhole(into, at + $2N, from, fromAt + $2N)", FIGURES, column.name())
                : combine(column, column.isObject() ? "addDecimals" : "addFloating");
    }

    private static CodeBlock extreme(Column column) {
        String end = column.role() == Role.MIN ? "min" : "max";
        ValueKind kind = column.member().kind();
        if (column.isObject() || kind == ValueKind.LONG || kind == ValueKind.FLOATING) {
            return combine(
                    column, end + (column.isObject() ? "Comparable" : kind == ValueKind.LONG ? "Whole" : "Floating"));
        }
        // For ints, HotSpot has an intrinsic without a branch.
        return statement("$1L =$W$2T.$3L((int) $1L, (int) $4L)", column.into(), Math.class, end, column.from());
    }

    private static CodeBlock spread(Column column, Column count, Optional<Column> origin) {
        return statement(
                "$T.addSpread(into, at + $N, $L,$Wfrom, fromAt + $N, $L$L)",
                FIGURES,
                column.name(),
                count.into(),
                column.name(),
                count.from(),
                origin.map(cell -> CodeBlock.of(",$W$N - $N", cell.name(), column.name()))
                        .orElse(CodeBlock.of("")));
    }

    private static CodeBlock percentile(Column column, Column buckets) {
        return statement(
                "$T.addPercentile(into, at + $N, intoObjects, objectsAt + $N,$W$L, $L)",
                FIGURES,
                column.name(),
                buckets.name(),
                column.from(),
                buckets.from());
    }

    private static CodeBlock combine(Column column, String method) {
        return statement("$L =$W$T.$N($L, $L)", column.into(), FIGURES, method, column.into(), column.from());
    }

    private static CodeBlock statement(String format, Object... arguments) {
        return CodeBlock.builder().addStatement(format, arguments).build();
    }
}

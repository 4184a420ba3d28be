package dev.tidemark.processor.write;

import static dev.tidemark.processor.write.SummaryWriter.FIGURES;

import com.palantir.javapoet.CodeBlock;
import dev.tidemark.processor.expression.Condition;
import dev.tidemark.processor.expression.ConditionCode;
import dev.tidemark.processor.member.MemberPath;
import dev.tidemark.processor.member.PathBlock;
import dev.tidemark.processor.model.Figure;
import dev.tidemark.processor.model.ValueKind;
import dev.tidemark.processor.write.Column.Role;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The body of a summary's {@code read}, which turns one event into a row. Each {@code where} is tested once, and a member
 * that only figures with a {@code where} take is read only if that holds, since it may throw for other events.
 */
final class RowReadCode {
    private final PathBlock body = new PathBlock(List.of("time", "numbers", "objects"));
    private final Map<String, CodeBlock> tests = new HashMap<>();

    private RowReadCode() {}

    static CodeBlock of(List<Figure> figures, Columns columns, ConditionCode conditions) {
        RowReadCode code = new RowReadCode();
        // All reading that no where guards comes first, so that the rest can use what it has read.
        columns.all().stream()
                .filter(column -> column.where().isEmpty())
                .forEach(column -> column.input().ifPresent(input -> code.body.walk(input.path(), Optional.empty())));
        figures.stream()
                .flatMap(figure -> figure.where().stream())
                .flatMap(where -> readFirst(where.condition()))
                .forEach(code.body::readFirstStep);
        for (Figure figure : figures) {
            figure.where()
                    .ifPresent(where -> code.tests.computeIfAbsent(
                            where.source(),
                            source -> code.body.flag(
                                    figure.name(), conditions.inPlace(where.condition(), code.body.known()))));
        }
        columns.all().stream()
                .filter(column -> column.role() != Role.ORIGIN)
                .forEach(column -> code.write(column, columns.originOf(column)));
        return code.body.code();
    }

    /** Returns the member that a condition reads for every event. */
    private static Stream<MemberPath> readFirst(Condition condition) {
        if (condition instanceof Condition.Junction junction) {
            return readFirst(junction.operands().get(0));
        }
        if (condition instanceof Condition.Not not) {
            return readFirst(not.operand());
        }
        if (condition instanceof Condition.Missing missing) {
            return Stream.of(missing.path());
        }
        if (condition instanceof Condition.SameText same) {
            return Stream.of(same.left());
        }
        Condition.Operand first =
                condition instanceof Condition.Comparison test ? test.left() : ((Condition.Flag) condition).value();
        while (first instanceof Condition.Remainder remainder) {
            first = remainder.dividend();
        }
        return first instanceof Condition.Member member ? Stream.of(member.path()) : Stream.empty();
    }

    private void write(Column column, Optional<Column> origin) {
        Optional<CodeBlock> test = column.where().map(where -> tests.get(where.source()));
        CodeBlock cell = CodeBlock.of(column.isObject() ? "objects[$N]" : "numbers[$N]", column.name());
        if (column.role() == Role.COUNT && column.input().isEmpty() && test.isPresent()) {
            body.add("$L = $L ? 1 : 0", cell, test.get());
            return;
        }
        if (column.role() == Role.BUCKETS) {
            body.add("$L = null", cell);
            return;
        }
        if (column.canBeEmpty()) {
            body.add("$L = $L", cell, withoutValue(column));
            origin.ifPresent(more -> body.add("numbers[$N] = 0", more.name()));
        }
        PathBlock.Place place =
                body.walk(column.input().map(Figure.Input::path).orElse(new MemberPath(List.of())), test);
        if (origin.isPresent()) {
            place.block()
                    .add(
                            "$T.startSpread(numbers, $N, $N, $L)",
                            FIGURES,
                            column.name(),
                            origin.get().name(),
                            exact(column, place.value()));
        } else if (column.role() == Role.SPREAD) {
            place.block()
                    .add("$T.startSpread(numbers, $N, $L)", FIGURES, column.name(), floating(column, place.value()));
        } else {
            place.block().add("$L = $L", cell, withValue(column, place.value()));
        }
        if (column.width() == 2 && (column.role() == Role.SUM || column.canBeEmpty())) {
            body.add("numbers[$N + 1] = 0", column.name());
        }
    }

    /** Returns a cell that changes nothing when it is merged, so that {@code merge} needs no test. */
    private static CodeBlock withoutValue(Column column) {
        if (column.isObject() || (column.role() != Role.MIN && column.role() != Role.MAX)) {
            return CodeBlock.of(column.isObject() ? "null" : "0");
        }
        boolean min = column.role() == Role.MIN;
        ValueKind kind = column.member().kind();
        return kind == ValueKind.FLOATING
                ? CodeBlock.of("$T.bits($T.$L_INFINITY)", FIGURES, Double.class, min ? "POSITIVE" : "NEGATIVE")
                : CodeBlock.of("$T.$L_VALUE", kind == ValueKind.LONG ? Long.class : Integer.class, min ? "MAX" : "MIN");
    }

    private static CodeBlock withValue(Column column, CodeBlock value) {
        if (column.role() == Role.COUNT) {
            return CodeBlock.of("1");
        }
        if (column.role() == Role.FIRST_TIME || column.role() == Role.LAST_TIME) {
            return CodeBlock.of("time");
        }
        if (column.role() == Role.PERCENTILE) {
            return CodeBlock.of("$T.startPercentile($L)", FIGURES, floating(column, value));
        }
        ValueKind kind = column.member().kind();
        if (column.isObject()) {
            return switch (kind) {
                case TEXT -> CodeBlock.of("$L.toString()", value);
                case MAYBE_TEXT -> CodeBlock.of("$T.textAsString($L)", FIGURES, value);
                default -> column.role() == Role.SUM ? exact(column, value) : value;
            };
        }
        return kind == ValueKind.FLOATING || kind == ValueKind.NUMBER
                ? CodeBlock.of("$T.bits($L)", FIGURES, floating(column, value))
                : kind == ValueKind.BOOLEAN ? CodeBlock.of("$L ? 1 : 0", value) : value;
    }

    /** Exact arithmetic takes a {@code BigInteger} as a {@code BigDecimal}. */
    private static CodeBlock exact(Column column, CodeBlock value) {
        return column.member().kind() == ValueKind.BIG_INTEGER
                ? CodeBlock.of("new $T($L)", BigDecimal.class, value)
                : value;
    }

    private static CodeBlock floating(Column column, CodeBlock value) {
        return column.member().kind().isPrimitive() ? value : CodeBlock.of("$L.doubleValue()", value);
    }
}

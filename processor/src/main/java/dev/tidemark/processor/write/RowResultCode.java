package dev.tidemark.processor.write;

import static dev.tidemark.processor.write.SummaryWriter.FIGURES;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import dev.tidemark.processor.member.LocalVariables;
import dev.tidemark.processor.model.Figure;
import dev.tidemark.processor.model.Target;
import dev.tidemark.processor.model.ValueKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The body of a summary's {@code result}, which turns a row into the record. */
record RowResultCode(Target target, Columns columns) {
    /** Each figure gets a variable of its component's type, so that no other constructor of the record can be chosen. */
    CodeBlock of(List<Figure> figures) {
        LocalVariables names = new LocalVariables(List.of("numbers", "at", "objects", "objectsAt"));
        CodeBlock.Builder code = CodeBlock.builder();
        List<CodeBlock> arguments = new ArrayList<>();
        for (Figure figure : figures) {
            String name = names.newName(figure.name());
            code.addStatement("$T $N = $L", figure.component().type(), name, component(figure));
            arguments.add(CodeBlock.of("$N", name));
        }
        return code.addStatement("return new $T($L)", target.annotated(), CodeBlock.join(arguments, ",$W"))
                .build();
    }

    private CodeBlock component(Figure figure) {
        Optional<ClassName> optional = figure.component().optional();
        Column column = columns.valueOf(figure);
        CodeBlock value = value(figure, column);
        if (column.isObject() && column.role() != Column.Role.SUM && column.role() != Column.Role.DISTINCT) {
            return optional.map(type -> CodeBlock.of("$T.ofNullable($L)", type, value))
                    .orElse(value);
        }
        CodeBlock present =
                optional.map(type -> CodeBlock.of("$T.of($L)", type, value)).orElse(value);
        if (figure.kind().startsAtZero() || !figure.canBeEmpty()) {
            return present;
        }
        CodeBlock absent =
                optional.map(type -> CodeBlock.of("$T.empty()", type)).orElse(CodeBlock.of("null"));
        return CodeBlock.of("$L == 0$W? $L$W: $L", columns.countOf(figure).held(), absent, present);
    }

    private CodeBlock value(Figure figure, Column column) {
        TypeName wanted = figure.component().value();
        return switch (figure.kind()) {
            case COUNT -> column.held();
            case DISTINCT -> CodeBlock.of("$T.distinctCount($L)", FIGURES, column.held());
            case SUM -> sum(figure, column, wanted);
            case MEAN ->
                column.isObject()
                        ? CodeBlock.of(
                                "$T.decimalMean($L, $L)",
                                FIGURES,
                                column.held(),
                                columns.countOf(figure).held())
                        : CodeBlock.of(
                                "$L / $L",
                                sum(figure, column, TypeName.DOUBLE),
                                columns.countOf(figure).held());
            case STD_DEV ->
                CodeBlock.of(
                        "$T.deviation(numbers, at + $N, $L)",
                        FIGURES,
                        column.name(),
                        columns.countOf(figure).held());
            case PERCENTILE ->
                CodeBlock.of(
                        "$T.percentile($L,$W$L, $L)",
                        FIGURES,
                        column.held(),
                        columns.bucketsOf(figure).held(),
                        figure.percent().orElseThrow().toPlainString());
            case MIN, MAX, FIRST, LAST -> kept(column, wanted);
        };
    }

    private CodeBlock sum(Figure figure, Column column, TypeName wanted) {
        if (!column.member().kind().isWhole()) {
            return CodeBlock.of("$T.$N($L)", FIGURES, column.isObject() ? "decimalSum" : "floatingSum", column.held());
        }
        return wanted.equals(TypeName.LONG)
                ? CodeBlock.of(
                        "$T.wholeAsLong(numbers, at + $N, $S)",
                        FIGURES,
                        column.name(),
                        target.shown() + "." + figure.name())
                : CodeBlock.of(
                        "$T.$N(numbers, at + $N)",
                        FIGURES,
                        wanted.isPrimitive() ? "wholeAsDouble" : "wholeAsDecimal",
                        column.name());
    }

    /** Returns a member's own value, as the component's primitive if it has one. */
    private static CodeBlock kept(Column column, TypeName wanted) {
        if (column.isObject()) {
            return wanted.equals(ClassName.OBJECT) ? column.held() : CodeBlock.of("($T) $L", wanted, column.held());
        }
        ValueKind kind = column.member().kind();
        if (kind == ValueKind.BOOLEAN) {
            return CodeBlock.of("$L != 0", column.held());
        }
        boolean floating = kind == ValueKind.FLOATING;
        CodeBlock value = floating ? CodeBlock.of("$T.floating($L)", FIGURES, column.held()) : column.held();
        TypeName primitive = wanted.isPrimitive() ? wanted : column.member().type();
        return primitive.equals(floating ? TypeName.DOUBLE : TypeName.LONG)
                ? value
                : CodeBlock.of("($T) $L", primitive, value);
    }
}

package dev.tidemark.processor.pattern;

import com.palantir.javapoet.CodeBlock;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Writes the statements that read the fields of a {@code text} of some {@code length} into local variables. */
final class StepWriter {
    /** ASCII characters that have no other case, and need no escape in a char literal. */
    private static final String PLAIN = " !#$%&()*+,-./0123456789:;<=>?@[]^_`{|}~";

    private final CodeBlock.Builder code;
    private final Function<Step.Name, String> namesField;
    private final LocalNames names = new LocalNames();

    StepWriter(CodeBlock.Builder code, Function<Step.Name, String> namesField) {
        this.code = code;
        this.namesField = namesField;
    }

    /** Writes the steps of a whole pattern, which must use the text up, and returns where the fields are. */
    Scope writeAll(List<Step> steps) {
        Scope scope = new Scope(CodeBlock.of("return $L", Spi.NO_TIMESTAMP));
        giveUpIf(CodeBlock.of("length > $T.MAX_LENGTH", Spi.TEXT), scope);
        write(steps, scope, true);
        if (!(steps.get(steps.size() - 1) instanceof Step.Fixed)) {
            giveUpIf(CodeBlock.of("length != $L", scope.position(0)), scope);
        }
        return scope;
    }

    private void write(List<Step> steps, Scope scope, boolean endsText) {
        List<Step.Fixed> row = new ArrayList<>();
        for (Step step : steps) {
            if (step instanceof Step.Fixed fixed) {
                row.add(fixed);
                continue;
            }
            writeRow(row, scope, false);
            row.clear();
            if (step instanceof Step.Attempt attempt) {
                writeAttempt(attempt, scope);
            } else {
                writeMatch((Step.Read) step, scope);
            }
        }
        writeRow(row, scope, endsText);
    }

    private void writeRow(List<Step.Fixed> row, Scope scope, boolean endsText) {
        if (row.isEmpty()) {
            return;
        }
        int width = row.stream().mapToInt(Step.Fixed::width).sum();
        List<CodeBlock> mismatches = new ArrayList<>();
        mismatches.add(CodeBlock.of("length $L $L", endsText ? "!=" : "<", scope.position(width)));
        Map<String, Step.Digits> numbers = new LinkedHashMap<>();
        CodeBlock.Builder reads = CodeBlock.builder();
        for (Step.Fixed step : row) {
            if (step instanceof Step.Digits digits) {
                String variable = names.fresh(digits.field().variable());
                numbers.put(variable, digits);
                reads.addStatement("int $L = $L", variable, read(digits, scope.position(0)));
            } else {
                mismatches.add(mismatch(((Step.Expect) step).text(), scope.position(0)));
            }
            scope.advance(step.width());
        }
        giveUpIf(CodeBlock.join(mismatches, mismatches.size() > 2 ? "\n|| " : " || "), scope);
        code.add(reads.build());
        if (!numbers.isEmpty()) {
            String all = String.join(" | ", numbers.keySet());
            giveUpIf(CodeBlock.of(numbers.size() == 1 ? "$L < 0" : "($L) < 0", all), scope);
        }
        numbers.forEach((variable, digits) -> {
            if (digits.scale() != 1) {
                code.addStatement("$L *= $L", variable, digits.scale());
            }
            if (digits.base() != 0) {
                code.addStatement("$L += $L", variable, digits.base());
            }
            set(digits.field(), variable, scope);
        });
    }

    private static CodeBlock read(Step.Digits digits, String at) {
        if (digits.width() == 2 && !digits.padded()) {
            return CodeBlock.of("$T.twoDigits(text, $L)", Spi.TEXT, at);
        }
        return CodeBlock.of("$T.$L(text, $L, $L)", Spi.TEXT, digits.padded() ? "padded" : "digits", at, digits.width());
    }

    private static CodeBlock mismatch(String literal, String at) {
        if (literal.length() == 1 && PLAIN.contains(literal)) {
            return CodeBlock.of("text.charAt($L) != '$L'", at, literal);
        }
        return CodeBlock.of("!$T.matches(text, $L, $L)", Spi.TEXT, at, JavaText.literal(literal));
    }

    private void writeMatch(Step.Read step, Scope scope) {
        String variable = names.fresh(step.field().variable());
        String match = variable + "Match";
        code.addStatement("long $L = $L", match, match(step, scope.position(0)));
        giveUpIf(CodeBlock.of("$L < 0", match), scope);
        code.addStatement("int $L = $T.value($L)", variable, Spi.TEXT, match);
        scope.moveTo(CodeBlock.of("$T.end($L)", Spi.TEXT, match), code, names);
        set(step.field(), variable, scope);
    }

    private CodeBlock match(Step.Read step, String at) {
        if (step instanceof Step.Count count) {
            return CodeBlock.of("$T.number(text, $L, $L, $L)", Spi.TEXT, at, count.letters(), count.reserved());
        }
        if (step instanceof Step.Fraction fraction) {
            return CodeBlock.of("$T.fraction(text, $L, $L, $L)", Spi.TEXT, at, fraction.fewest(), fraction.most());
        }
        if (step instanceof Step.Offset offset) {
            return CodeBlock.of("$T.offset(text, $L, $L, $L)", Spi.TEXT, at, offset.letters(), offset.zulu());
        }
        return CodeBlock.of("$L.match(text, $L)", namesField.apply((Step.Name) step), at);
    }

    /** A section reads into variables of its own, and hands them and its position over only at its end. */
    private void writeAttempt(Step.Attempt attempt, Scope scope) {
        if (attempt.steps().isEmpty()) {
            return;
        }
        Map<Field, String> results = new LinkedHashMap<>();
        Map<Field, Scope.Variable> declared = new LinkedHashMap<>();
        for (Field field : fieldsOf(attempt)) {
            Scope.Variable known = scope.fields.get(field);
            if (known == null || (!known.certain() && !known.owner().equals(scope))) {
                known = new Scope.Variable(names.fresh(field.variable()), false, scope);
                code.addStatement("int $L = $L", known.name(), scope.valueOf(field));
                declared.put(field, known);
            }
            if (!known.certain()) {
                results.put(field, known.name());
            }
        }
        String cursor = scope.moveTo(CodeBlock.of("$L", scope.position(0)), code, names);
        String label = names.fresh("optional");
        Scope inner = scope.inner(label);
        code.beginControlFlow("$L:", label);
        write(attempt.steps(), inner, false);
        results.forEach((field, result) -> code.addStatement("$L = $L", result, inner.valueOf(field)));
        code.addStatement("$L = $L", cursor, inner.position(0));
        code.endControlFlow();
        scope.fields.putAll(declared);
    }

    /** A field that a text has twice must have the same value both times. */
    private void set(Field field, String variable, Scope scope) {
        Scope.Variable earlier = scope.fields.get(field);
        if (earlier != null) {
            CodeBlock differs = CodeBlock.of("$L != $L", earlier.name(), variable);
            giveUpIf(
                    earlier.certain() ? differs : CodeBlock.of("$L != $L && $L", earlier.name(), Spi.ABSENT, differs),
                    scope);
        }
        scope.fields.put(field, new Scope.Variable(variable, true, scope));
    }

    private void giveUpIf(CodeBlock condition, Scope scope) {
        code.add("if ($>$>$L$<$<) {\n", condition)
                .indent()
                .addStatement(scope.giveUp)
                .endControlFlow();
    }

    private static Set<Field> fieldsOf(Step.Attempt attempt) {
        Set<Field> fields = EnumSet.noneOf(Field.class);
        for (Step step : attempt.steps()) {
            if (step instanceof Step.Read read) {
                fields.add(read.field());
            } else if (step instanceof Step.Attempt inner) {
                fields.addAll(fieldsOf(inner));
            }
        }
        return fields;
    }
}

package dev.tidemark.processor.expression;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.tidemark.processor.member.PathCode;
import dev.tidemark.processor.member.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.Modifier;

/**
 * Writes a condition as Java. A test that needs no variable of its own is written in place. Any other gets a small method of its
 * own, which reads each member once and returns false where one is missing.
 */
public final class ConditionCode {
    private static final ClassName UTF8 = ClassName.get("org.apache.avro.util", "Utf8");

    private final Set<FieldSpec> constants = new LinkedHashSet<>();
    private final String name;
    private final TypeName event;
    private final List<MethodSpec> tests = new ArrayList<>();
    private final Map<CodeBlock, FieldSpec> texts = new HashMap<>();
    private Map<List<Step.Access>, CodeBlock> known = Map.of();

    /** Starts on the conditions of one class, whose methods get names that start with {@code name}. */
    public ConditionCode(String name, TypeName event) {
        this.name = name;
        this.event = event;
    }

    /** Adds the method {@code boolean name(event)} to a class, with the methods and constants that it uses. */
    public static void addTo(TypeSpec.Builder type, String name, TypeName event, Condition condition) {
        ConditionCode writer = new ConditionCode(name, event);
        PathCode body = newBody();
        boolean compound = condition instanceof Condition.Junction || condition instanceof Condition.Not;
        CodeBlock result = compound ? writer.expression(condition, /* nested= */ false) : writer.test(condition, body);
        writer.addSupportTo(type.addMethod(writer.method(name, body.returning(result))));
    }

    /** Returns a condition as an expression, for a method that has read some members of the event into variables. */
    public CodeBlock inPlace(Condition condition, Map<List<Step.Access>, CodeBlock> variables) {
        known = variables;
        return expression(condition, /* nested= */ false);
    }

    /** Adds the methods and constants that the conditions so far use. */
    public void addSupportTo(TypeSpec.Builder type) {
        type.addMethods(tests).addFields(constants);
    }

    private CodeBlock expression(Condition condition, boolean nested) {
        if (condition instanceof Condition.Junction junction) {
            CodeBlock joined = junction.operands().stream()
                    .map(operand -> expression(operand, operand instanceof Condition.Junction))
                    .collect(CodeBlock.joining("$W" + junction.operator() + " "));
            return nested ? CodeBlock.of("($L)", joined) : joined;
        }
        if (condition instanceof Condition.Not not) {
            return CodeBlock.of("!$L", expression(not.operand(), /* nested= */ true));
        }
        PathCode here = PathCode.among(known);
        Optional<CodeBlock> whole = here.asOneTest(test(condition, here));
        if (whole.isPresent()) {
            boolean bare = !nested || (condition instanceof Condition.Flag && here.isEmpty());
            return bare ? whole.get() : CodeBlock.of("($L)", whole.get());
        }
        PathCode body = newBody();
        CodeBlock result = test(condition, body);
        MethodSpec method = method(name + "Part" + (tests.size() + 1), body.returning(result));
        tests.add(method);
        return CodeBlock.of("$N(event)", method);
    }

    private CodeBlock test(Condition condition, PathCode body) {
        if (condition instanceof Condition.Missing missing) {
            return body.isMissing(missing.path(), missing.missing());
        }
        if (condition instanceof Condition.SameText same) {
            return sameText(same, body);
        }
        if (condition instanceof Condition.Comparison test) {
            // Null equals no enum constant, so it needs no check of its own.
            CodeBlock left = test.operator().equals("==")
                            && test.left() instanceof Condition.Member member
                            && test.right() instanceof Condition.Constant
                    ? body.value(member.path().allowingNull())
                    : operand(test.left(), body);
            return CodeBlock.of("$L $L $L", left, test.operator(), operand(test.right(), body));
        }
        return operand(((Condition.Flag) condition).value(), body);
    }

    private CodeBlock sameText(Condition.SameText same, PathCode body) {
        boolean literal = same.right() instanceof Condition.Constant;
        String not = same.equal() ? "" : "!";
        return switch (same.texts()) {
            case STRINGS -> {
                CodeBlock left =
                        body.value(literal && same.equal() ? same.left().allowingNull() : same.left());
                yield CodeBlock.of("$L$L.equals($L)", not, operand(same.right(), body), left);
            }
            case AVRO ->
                CodeBlock.of("$L($L)", not, sameBytes(body.variable(same.left()), operand(same.right(), body)));
            case ANY -> {
                CodeBlock left = body.value(same.left());
                CodeBlock right = operand(same.right(), body);
                yield literal
                        ? CodeBlock.of("$L$L.contentEquals($L)", not, right, left)
                        : CodeBlock.of(
                                "$T.compare($L, $L) $L 0", CharSequence.class, left, right, same.equal() ? "==" : "!=");
            }
        };
    }

    /** Reading the characters of a {@code Utf8} decodes it into a new string. Comparing two does not. */
    private CodeBlock sameBytes(CodeBlock variable, CodeBlock literal) {
        String field = "TEXT_" + (texts.size() + 1);
        FieldSpec bytes = texts.computeIfAbsent(
                literal,
                text -> FieldSpec.builder(UTF8, field, Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL)
                        .initializer("new $T($L)", UTF8, text)
                        .build());
        constants.add(bytes);
        return CodeBlock.of(
                "$1L instanceof $2T ? $3N.equals($1L) : $4L.contentEquals($1L)", variable, UTF8, bytes, literal);
    }

    private CodeBlock operand(Condition.Operand operand, PathCode body) {
        if (operand instanceof Condition.Member member) {
            return body.value(member.path());
        }
        if (operand instanceof Condition.Remainder remainder) {
            CodeBlock dividend = operand(remainder.dividend(), body);
            CodeBlock divisor = operand(remainder.divisor(), body);
            if (!(remainder.divisor() instanceof Condition.Constant)) {
                divisor = body.local("divisor", divisor);
                body.leaveIf(CodeBlock.of("$L == 0", divisor), "the divisor is zero");
            }
            return CodeBlock.of("$L % $L", dividend, divisor);
        }
        Condition.Constant constant = (Condition.Constant) operand;
        constant.field().ifPresent(constants::add);
        return constant.code();
    }

    private static PathCode newBody() {
        return PathCode.among(Map.of());
    }

    private MethodSpec method(String methodName, CodeBlock body) {
        return MethodSpec.methodBuilder(methodName)
                .addModifiers(Modifier.PRIVATE)
                .returns(TypeName.BOOLEAN)
                .addParameter(event, "event")
                .addCode(body)
                .build();
    }
}

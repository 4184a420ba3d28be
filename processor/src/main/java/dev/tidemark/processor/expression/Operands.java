package dev.tidemark.processor.expression;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import dev.tidemark.processor.expression.Value.Category;
import dev.tidemark.processor.member.BadMember;
import dev.tidemark.processor.member.Members;
import dev.tidemark.processor.member.PathCode;
import dev.tidemark.processor.member.Visibility;
import dev.tidemark.processor.pattern.JavaText;
import dev.tidemark.processor.time.NearestName;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;

/** Resolves the sides of a comparison. */
final class Operands {
    private final Members members;

    Operands(Members members) {
        this.members = members;
    }

    Value of(Syntax syntax) throws BadExpression, BadMember {
        OptionalLong whole = wholeConstant(syntax);
        if (whole.isPresent()) {
            long value = whole.getAsLong();
            return Value.constant(
                    Category.WHOLE,
                    CodeBlock.of("$L", value + (value == (int) value ? "" : "L")),
                    "the number " + value);
        }
        if (syntax instanceof Syntax.Name name) {
            return Value.of(members.unwrapped(members.fromEvent(name.parts())), members);
        }
        if (syntax instanceof Syntax.Remainder remainder) {
            Condition.Operand operand =
                    new Condition.Remainder(whole(remainder.dividend()), whole(remainder.divisor()));
            return new Value(operand, Category.WHOLE, "a remainder", Optional.empty());
        }
        if (syntax instanceof Syntax.Decimal decimal) {
            String digits = Double.toString(decimal.value());
            return Value.constant(Category.DOUBLE, CodeBlock.of("$L", digits), "the number " + digits);
        }
        if (syntax instanceof Syntax.Text text) {
            return Value.constant(Category.STRING, JavaText.literal(text.value()), "text");
        }
        if (syntax instanceof Syntax.Truth truth) {
            return Value.constant(Category.BOOLEAN, CodeBlock.of("$L", truth.value()), String.valueOf(truth.value()));
        }
        throw new BadExpression(
                syntax instanceof Syntax.Null
                        ? "null is only for comparing a member, as in member != null"
                        : "a test cannot be compared or divided; join tests with && and ||, and write !(a == b) to negate one");
    }

    /** Resolves one side when the other is known, which decides what a bare name or a literal means. */
    Value beside(Value other, Syntax syntax) throws BadExpression, BadMember {
        if (other.enumType().isPresent()) {
            return besideEnum(other, other.enumType().get(), syntax);
        }
        if (other.category() == Category.CHAR
                && syntax instanceof Syntax.Text text
                && text.value().length() == 1) {
            char c = text.value().charAt(0);
            boolean plain = c >= ' ' && c != '\'' && c != '\\';
            return Value.constant(Category.CHAR, plain ? CodeBlock.of("'$L'", c) : CodeBlock.of("$L", (int) c), "text");
        }
        // The float nearest to 0.1 is not the double nearest to 0.1.
        if (other.category() == Category.FLOAT
                && syntax instanceof Syntax.Decimal decimal
                && Float.isFinite((float) decimal.value())) {
            return Value.constant(
                    Category.FLOAT, CodeBlock.of("$Lf", Float.toString((float) decimal.value())), "a number");
        }
        try {
            return of(syntax);
        } catch (BadMember e) {
            if (!other.isConstant()
                    && (other.category().isText() || other.category() == Category.CHAR)
                    && syntax instanceof Syntax.Name name) {
                throw new BadExpression(
                        e.getMessage() + " (if text is meant, put it in single quotes: '" + name.dotted() + "')");
            }
            throw e;
        }
    }

    private Value besideEnum(Value other, TypeElement type, Syntax syntax) throws BadExpression, BadMember {
        List<String> constants = type.getEnclosedElements().stream()
                .filter(member -> member.getKind() == ElementKind.ENUM_CONSTANT)
                .map(member -> member.getSimpleName().toString())
                .toList();
        if (syntax instanceof Syntax.Text text) {
            throw new BadExpression(other.shown() + " is an enum; write its constant without quotes"
                    + NearestName.of(text.value(), constants)
                            .map(nearest -> ": " + nearest)
                            .orElse(""));
        }
        if (!(syntax instanceof Syntax.Name name)) {
            return of(syntax);
        }
        String last = name.parts().get(name.parts().size() - 1);
        boolean bare = name.parts().size() == 1 || name.dotted().equals(type.getSimpleName() + "." + last);
        if (bare && constants.contains(last)) {
            if (!members.visibility().sees(type)) {
                throw new BadExpression("the enum " + type.getSimpleName() + " " + Visibility.whyHidden(type)
                        + ", so generated code cannot name " + last + "; make the enum visible");
            }
            return new Value(enumConstant(ClassName.get(type), last), Category.ENUM, last, Optional.of(type));
        }
        try {
            return of(syntax);
        } catch (BadMember e) {
            Optional<String> nearest = NearestName.of(last, constants);
            if (!bare || (nearest.isEmpty() && !last.equals(last.toUpperCase(Locale.ROOT)))) {
                throw e;
            }
            throw new BadExpression(type.getSimpleName() + " has no constant " + last + "; "
                    + nearest.map(found -> "did you mean " + found + "?")
                            .orElse("it has " + String.join(", ", constants)));
        }
    }

    private Condition.Operand whole(Syntax syntax) throws BadExpression, BadMember {
        Value value = of(syntax);
        if (value.category() != Category.WHOLE) {
            throw new BadExpression("% needs whole numbers, but has " + value.shown());
        }
        return value.operand();
    }

    /** Folds constants, so that every constant divisor of zero is found here and not by the Java compiler. */
    private static OptionalLong wholeConstant(Syntax syntax) throws BadExpression {
        if (syntax instanceof Syntax.Whole whole) {
            return OptionalLong.of(whole.value());
        }
        if (syntax instanceof Syntax.Remainder remainder) {
            OptionalLong dividend = wholeConstant(remainder.dividend());
            OptionalLong divisor = wholeConstant(remainder.divisor());
            if (divisor.equals(OptionalLong.of(0))) {
                throw new BadExpression("% 0 divides by zero; use another divisor");
            }
            if (dividend.isPresent() && divisor.isPresent()) {
                return OptionalLong.of(dividend.getAsLong() % divisor.getAsLong());
            }
        }
        return OptionalLong.empty();
    }

    /**
     * An enum whose simple name is taken is written with its package, which a variable such as {@code event} can hide in
     * an expression, but not in a type or a class literal. So where that could happen, the constant gets a field.
     */
    private Condition.Constant enumConstant(ClassName type, String name) {
        if (members.visibility().isHome(type.packageName()) || !PathCode.mayHide(type.packageName())) {
            return new Condition.Constant(CodeBlock.of("$T.$N", type, name));
        }
        FieldSpec field = FieldSpec.builder(
                        type,
                        type.canonicalName().replace("_", "__").replace('.', '_') + "_" + name,
                        Modifier.PRIVATE,
                        Modifier.STATIC,
                        Modifier.FINAL)
                .initializer("$T.valueOf($T.class, $S)", Enum.class, type, name)
                .build();
        return new Condition.Constant(CodeBlock.of("$N", field), Optional.of(field));
    }
}

package dev.tidemark.processor.expression;

import com.palantir.javapoet.CodeBlock;
import dev.tidemark.processor.expression.Value.Category;
import dev.tidemark.processor.member.BadMember;
import dev.tidemark.processor.member.Members;
import dev.tidemark.processor.member.Reached;
import dev.tidemark.processor.member.Step;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Checks an expression against the members of an event. */
public final class Conditions {
    static final String USE_A_METHOD = "move the test into a boolean method and name that";

    private final Members members;
    private final Operands operands;
    private final Set<String> mistakes = new LinkedHashSet<>();

    private Conditions(Members members) {
        this.members = members;
        this.operands = new Operands(members);
    }

    /** Returns the condition, or reports the cause and the fix for each test that is wrong. */
    public static Optional<Condition> read(String source, Members members, Consumer<String> onMistake) {
        try {
            Conditions checker = new Conditions(members);
            Condition condition = checker.condition(Parser.parse(source));
            checker.mistakes.forEach(onMistake);
            return checker.mistakes.isEmpty() ? Optional.of(condition) : Optional.empty();
        } catch (BadExpression e) {
            onMistake.accept(String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    private Condition condition(Syntax syntax) {
        if (syntax instanceof Syntax.Junction junction) {
            return new Condition.Junction(
                    junction.operator(),
                    junction.operands().stream().map(this::condition).toList());
        }
        if (syntax instanceof Syntax.Not not) {
            return new Condition.Not(condition(not.operand()));
        }
        try {
            return syntax instanceof Syntax.Comparison comparison ? comparison(comparison) : flag(operands.of(syntax));
        } catch (BadExpression | BadMember e) {
            mistakes.add(String.valueOf(e.getMessage()));
            // Stands in for the test, so that the others are checked too.
            return new Condition.Flag(new Condition.Constant(CodeBlock.of("false")));
        }
    }

    private static Condition flag(Value value) throws BadExpression {
        if (value.category() != Category.BOOLEAN) {
            throw new BadExpression(value.shown() + " is not a boolean; compare it with something");
        }
        return new Condition.Flag(value.operand());
    }

    private Condition comparison(Syntax.Comparison test) throws BadExpression, BadMember {
        if (test.left() instanceof Syntax.Name name && test.right() instanceof Syntax.Null) {
            return missing(name, test.operator());
        }
        if (test.left() instanceof Syntax.Null && test.right() instanceof Syntax.Name name) {
            return missing(name, test.operator());
        }
        Value left;
        try {
            left = operands.of(test.left());
        } catch (BadMember e) {
            return withConstantFirst(test, e);
        }
        Value right = operands.beside(left, test.right());
        return compare(left.isConstant() ? operands.beside(right, test.left()) : left, test.operator(), right);
    }

    /** The left side is no member, so it can only be a constant of an enum on the right. */
    private Condition withConstantFirst(Syntax.Comparison test, BadMember noMember) throws BadExpression, BadMember {
        Value right;
        try {
            right = operands.of(test.right());
        } catch (BadMember e) {
            throw noMember;
        }
        return compare(operands.beside(right, test.left()), test.operator(), right);
    }

    private Condition missing(Syntax.Name name, String operator) throws BadExpression, BadMember {
        Reached member = members.fromEvent(name.parts());
        Step last = member.path().last();
        if (!isEquality(operator)) {
            throw new BadExpression("null has no order; compare it with == or !=");
        }
        if (last.absence() == Step.Absence.NEVER && last.presence().isEmpty()) {
            throw new BadExpression(Value.of(member, members).shown() + " is never null; remove the test");
        }
        return new Condition.Missing(member.path(), operator.equals("=="));
    }

    private static Condition compare(Value left, String operator, Value right) throws BadExpression {
        if (left.isConstant() && right.isConstant()) {
            throw new BadExpression("it compares " + left.shown() + " with " + right.shown()
                    + ", which is the same for every event; name a member, without quotes");
        }
        if ((left.category().isNumber() && right.category().isNumber())
                || (left.category() == Category.CHAR && right.category() == Category.CHAR)) {
            return new Condition.Comparison(left.operand(), operator, right.operand());
        }
        if (left.category() == Category.OTHER || right.category() == Category.OTHER) {
            throw new BadExpression((left.category() == Category.OTHER ? left : right).shown()
                    + " can only be compared with null; name a member inside it, or " + USE_A_METHOD);
        }
        boolean texts = left.category().isText() && right.category().isText();
        if (!texts && (left.category() != right.category() || !left.enumType().equals(right.enumType()))) {
            throw new BadExpression(
                    "cannot compare " + left.shown() + " with " + right.shown() + "; give both sides one type");
        }
        if (!isEquality(operator)) {
            throw new BadExpression(operator + " needs numbers, but has " + left.shown() + "; use == or !=");
        }
        // Equality is symmetric, so a constant can always go second.
        Condition.Operand first = (left.isConstant() ? right : left).operand();
        Condition.Operand second = (left.isConstant() ? left : right).operand();
        if (texts && first instanceof Condition.Member member) {
            return new Condition.SameText(member.path(), operator.equals("=="), second, texts(left, right));
        }
        return new Condition.Comparison(first, operator, second);
    }

    private static Condition.Texts texts(Value left, Value right) {
        if (left.category() == Category.STRING && right.category() == Category.STRING) {
            return Condition.Texts.STRINGS;
        }
        Value other = left.isConstant() ? right : left;
        return (left.isConstant() || right.isConstant()) && other.category() == Category.AVRO_TEXT
                ? Condition.Texts.AVRO
                : Condition.Texts.ANY;
    }

    private static boolean isEquality(String operator) {
        return operator.equals("==") || operator.equals("!=");
    }
}

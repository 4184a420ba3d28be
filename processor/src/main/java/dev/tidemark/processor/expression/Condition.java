package dev.tidemark.processor.expression;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import dev.tidemark.processor.member.MemberPath;
import java.util.List;
import java.util.Optional;

/** A checked expression. Each test in it is false when a member that it reads is missing. */
public sealed interface Condition {
    /** Two or more conditions, joined by {@code &&} or by {@code ||}. */
    record Junction(String operator, List<Condition> operands) implements Condition {}

    /** The opposite of a condition. */
    record Not(Condition operand) implements Condition {}

    /** A boolean member or literal. */
    record Flag(Operand value) implements Condition {}

    /** Whether the last member of a path is null, empty or unset, or the opposite. */
    record Missing(MemberPath path, boolean missing) implements Condition {}

    /** Primitives or enums, compared by a Java operator. */
    record Comparison(Operand left, String operator, Operand right) implements Condition {}

    /** A text member compared by content. */
    record SameText(MemberPath left, boolean equal, Operand right, Texts texts) implements Condition {}

    /** What is known of the two sides of a {@link SameText}. */
    enum Texts {
        STRINGS,
        /** A literal, and a member that may be Avro's {@code Utf8}. */
        AVRO,
        ANY
    }

    /** A value in a test. */
    sealed interface Operand {}

    /** A member, unboxed. */
    record Member(MemberPath path) implements Operand {}

    /** A literal or an enum constant, with the field that its code refers to, if any. */
    record Constant(CodeBlock code, Optional<FieldSpec> field) implements Operand {
        Constant(CodeBlock code) {
            this(code, Optional.empty());
        }
    }

    /** Java's {@code %} on whole numbers. A constant divisor is not zero. */
    record Remainder(Operand dividend, Operand divisor) implements Operand {}
}

package dev.tidemark.processor.expression;

import java.util.List;

/** An expression as it was written: names are not resolved, and types not checked. */
sealed interface Syntax {
    /** A member path, or an enum constant. */
    record Name(List<String> parts) implements Syntax {
        String dotted() {
            return String.join(".", parts);
        }
    }

    record Whole(long value) implements Syntax {}

    record Decimal(double value) implements Syntax {}

    record Text(String value) implements Syntax {}

    record Truth(boolean value) implements Syntax {}

    record Null() implements Syntax {}

    record Remainder(Syntax dividend, Syntax divisor) implements Syntax {}

    record Comparison(Syntax left, String operator, Syntax right) implements Syntax {}

    record Not(Syntax operand) implements Syntax {}

    /** Two or more operands, joined by {@code &&} or by {@code ||}. */
    record Junction(String operator, List<Syntax> operands) implements Syntax {}
}

package dev.tidemark.annotations.summary;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Adds numbers: whole ones into a {@code long}, floating ones into a {@code double}, and {@code BigDecimal}s into a {@code BigDecimal}. A sum of nothing is zero.
 *
 * <p>A sum that does not fit its {@code long} is an {@link ArithmeticException}. Whole numbers can also be added into a {@code BigDecimal} or a {@code double}, which they always fit.
 *
 * @see Summary
 */
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.RECORD_COMPONENT, ElementType.FIELD})
public @interface Sum {
    /** The number to add, as a path such as {@code "order.price"}. Nulls and empty optionals are left out. */
    String value();

    /** Which events to take, as an expression such as {@code "side == SELL"}. Without one, all are taken. */
    String where() default "";
}

package dev.tidemark.annotations.summary;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Finds a percentile of numbers, to within 1 % of the value of rank ⌈at / 100 × n⌉ among the n values of a window. The
 * component is a {@code double}.
 *
 * <p>Values may be negative or zero, and their order does not matter. One NaN makes the percentile NaN. Memory is bounded,
 * and percentiles with the same path and {@code where} share it.
 *
 * @see Summary
 */
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.RECORD_COMPONENT, ElementType.FIELD})
public @interface Percentile {
    /** The number, as a path such as {@code "order.price"}. Nulls and empty optionals are left out. */
    String value();

    /** Which percentile, above 0 and at most 100: 50 for the median, or 99.9. */
    double at();

    /** Which events to take, as an expression such as {@code "side == SELL"}. Without one, all are taken. */
    String where() default "";
}

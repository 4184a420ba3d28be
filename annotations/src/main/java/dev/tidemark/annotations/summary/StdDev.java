package dev.tidemark.annotations.summary;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Finds the standard deviation of the population, in a way that stays accurate for numbers that are large and close together. The component is a {@code double}.
 *
 * @see Summary
 */
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.RECORD_COMPONENT, ElementType.FIELD})
public @interface StdDev {
    /** The number, as a path such as {@code "order.price"}. Nulls and empty optionals are left out. */
    String value();

    /** Which events to take, as an expression such as {@code "side == SELL"}. Without one, all are taken. */
    String where() default "";
}

package dev.tidemark.annotations.summary;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Finds the arithmetic mean of numbers. The component is a {@code double}.
 *
 * @see Summary
 */
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.RECORD_COMPONENT, ElementType.FIELD})
public @interface Mean {
    /** The number, as a path such as {@code "order.price"}. Nulls and empty optionals are left out. */
    String value();

    /** Which events to take, as an expression such as {@code "side == SELL"}. Without one, all are taken. */
    String where() default "";
}

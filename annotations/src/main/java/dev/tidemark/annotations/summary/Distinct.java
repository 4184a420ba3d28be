package dev.tidemark.annotations.summary;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Counts different values exactly, so each window holds all of its own. The component is a {@code long}.
 *
 * <p>Values are compared by {@code equals}, except that arrays and text are compared by content, {@code BigDecimal}s without their scale, and 0.0 is the same as -0.0.
 *
 * @see Summary
 */
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.RECORD_COMPONENT, ElementType.FIELD})
public @interface Distinct {
    /** The value to tell apart, as a path such as {@code "order.price"}. Nulls and empty optionals are left out. */
    String value();

    /** Which events to take, as an expression such as {@code "side == SELL"}. Without one, all are taken. */
    String where() default "";
}

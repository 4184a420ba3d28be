package dev.tidemark.annotations.summary;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Counts events, or with a path, the values that are present. The component is a {@code long}.
 *
 * @see Summary
 */
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.RECORD_COMPONENT, ElementType.FIELD})
public @interface Count {
    /** The member that must be present, as a path such as {@code "user.email"}. Without one, every event counts. */
    String value() default "";

    /** Which events to take, as an expression such as {@code "side == SELL"}. Without one, all are taken. */
    String where() default "";
}

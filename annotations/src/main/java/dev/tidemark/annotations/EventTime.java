package dev.tidemark.annotations;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.concurrent.TimeUnit;

/**
 * Marks where an event keeps its time: a field, a getter, a record component, or a static method that takes the event.
 * It takes effect in a class that has a {@link WatermarkPolicy}, and in each subtype that has one.
 *
 * <p>The time may be a {@code long}, {@code int}, {@code double} or {@code BigDecimal}; an {@code Instant}, {@code
 * OffsetDateTime}, {@code ZonedDateTime}, {@code LocalDateTime}, {@code LocalDate} or {@code Date}; a JDBC or protobuf
 * {@code Timestamp}; any {@code CharSequence}; or a box or {@code Optional} of one of these. A private field is read
 * through its getter. An attribute that would have no effect on the type is a compile error.
 */
// Not @Documented: javac would then want a module that exports an event to require this one transitively.
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.RECORD_COMPONENT})
public @interface EventTime {
    /** The unit of a number. Written on text, it says that the text is a number. Finer units round down. */
    TimeUnit unit() default TimeUnit.MILLISECONDS;

    /**
     * How text is written, in the syntax and by the strict rules of {@link java.time.format.DateTimeFormatter}, in any
     * letter case. {@code S{1,9}} is a fraction of one to nine digits. Several patterns are tried in order. Without one,
     * text is ISO 8601. On a number, such as 20250409071530, a pattern reads the digits.
     */
    String[] pattern() default {};

    /**
     * The time that the number zero stands for, in ISO 8601. With an offset, as in {@code "2001-01-01T00:00Z"}, the number
     * counts time that has passed. Without one, as in {@code "1899-12-30"}, it counts on the clocks of {@link #zone}. The
     * default is 1970-01-01T00:00Z.
     */
    String epoch() default "";

    /**
     * The zone of a time that has no offset, such as {@code "Europe/Berlin"}. Beside {@code z} in a {@link #pattern}, it
     * says whose abbreviations the text has. The JVM's own zone is never used.
     */
    String zone() default "";

    /** The language tag for the names of months and days in a {@link #pattern}. */
    String locale() default "en";

    /** Where the time lies inside the member, such as {@code "meta.createdAt"}. A null on the way is invalid. */
    String path() default "";

    /** What happens when the time is null or unreadable, or when the annotated method throws an exception. */
    OnInvalid onInvalid() default OnInvalid.FAIL;
}

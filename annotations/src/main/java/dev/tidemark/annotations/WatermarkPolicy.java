package dev.tidemark.annotations;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Says how the watermark follows a stream of events. For a class {@code Click}, the processor writes {@code
 * ClickWatermarks}, whose {@code strategy()} is the way in.
 *
 * <p>Put it on the event type, or on a holder class whose static {@link EventTime} method takes a type that you cannot
 * annotate. The watermark is the highest that {@link #outOfOrderness}, {@link #punctuatedBy} and {@link #timeLag} give.
 * With none of them it follows ascending timestamps.
 *
 * <p>Durations read {@code "500ms"}, {@code "3.5s"}, {@code "1m30s"}, {@code "2 hours"} or {@code "PT5S"}.
 */
// Not @Documented: javac would then want a module that exports an event to require this one transitively.
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface WatermarkPolicy {
    /** How far an event may lag. The watermark is the highest timestamp, less this, less 1 ms, emitted periodically. */
    String outOfOrderness() default "";

    /**
     * An expression over the event's members, such as {@code "kind == FLUSH"}. When it holds, the event is windowed and
     * the watermark goes at once to its timestamp.
     *
     * <p>It may have members and paths such as {@code batch.last}, {@code ! && ||}, brackets, comparisons, {@code %},
     * numbers, {@code 'text'}, {@code null} and bare enum constants. A test that meets a null is false, unless it
     * compares that very member with {@code null}.
     */
    String punctuatedBy() default "";

    /** The watermark is the clock less this duration, emitted periodically. */
    String timeLag() default "";

    /**
     * With {@link #punctuatedBy}: the member of the marker that the watermark goes to instead. It is read with the unit,
     * pattern and zone of the {@link EventTime}. If it is null or unreadable, the marker moves nothing; the first such
     * marker of a partition is logged.
     */
    String watermarkFrom() default "";

    /** Stops waiting for a partition that has been silent this long, counted from its start if it never spoke. */
    String idleAfter() default "";

    /**
     * After this much silence, the watermark moves on by the time that has passed since the last event, so that the last
     * window closes. It does nothing before the first event.
     */
    String advanceAfter() default "";

    /**
     * An event further than this ahead of the clock moves no watermark and ends no silence. It is still windowed, and is
     * counted.
     */
    String maxFuture() default "";

    /** Whether the watermark that follows timestamps is emitted whenever it rises, and not only periodically. */
    boolean emitOnEveryEvent() default false;
}

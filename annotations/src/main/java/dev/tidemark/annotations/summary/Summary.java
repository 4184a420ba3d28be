package dev.tidemark.annotations.summary;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares several figures for each window, on the record that is to hold them. Each component has one annotation of
 * this package. For {@code Candle} the processor generates {@code CandleAggregate}, and for {@code Outer.Candle} it
 * generates {@code Outer_CandleAggregate}, whose {@code create()} gives the aggregate for a job.
 *
 * <pre>
 * &#64;Summary(Trade.class)
 * public record Candle(
 *         &#64;Count long trades,
 *         &#64;Count(where = "side == SELL") long sells,
 *         &#64;Max("price") double high,
 *         &#64;Sum("size") long volume) {}
 * </pre>
 *
 * <p>Paths and expressions are those of {@link dev.tidemark.annotations.WatermarkPolicy#punctuatedBy}. A static method
 * of the record that takes the event counts as a member of the event.
 *
 * <p>Nulls and empty optionals are left out. Counts and sums of nothing are zero. Any other figure of nothing is null,
 * so where that can happen its component must be a box, an optional or another class.
 */
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface Summary {
    /** The class of the events. It needs no annotation, and may come from a jar. */
    Class<?> value();
}

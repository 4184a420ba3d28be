package dev.tidemark.spi;

import dev.tidemark.watermark.WatermarkStrategy;

/**
 * A generated or built-in strategy, which can say what it does.
 *
 * @param <T> the event
 */
public interface DeclaredStrategy<T> extends WatermarkStrategy<T> {
    /** Describes this strategy. It is asked when a job starts, never for an event. */
    Declaration declaration();
}

package dev.tidemark.window;

import org.jspecify.annotations.Nullable;

/**
 * An event with its recent past.
 *
 * @param event the event, whose time the result has
 * @param value the aggregate of its key's events over the range that ends at that time, the event itself included
 * @param <T> the event
 * @param <V> the aggregate's value
 */
@SuppressWarnings("exports")
public record Rolling<T, V extends @Nullable Object>(T event, V value) {}

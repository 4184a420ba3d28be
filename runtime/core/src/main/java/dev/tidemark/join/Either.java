package dev.tidemark.join;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An event of a join: one of the left stream, or one of the right. Immutable.
 *
 * @param <L> the left event
 * @param <R> the right event
 */
@SuppressWarnings("exports")
public final class Either<L, R> {
    private final Object event;
    private final boolean isLeft;

    private Either(Object event, boolean isLeft) {
        this.event = event;
        this.isLeft = isLeft;
    }

    /** Wraps an event of the left stream. */
    public static <L, R> Either<L, R> left(L event) {
        return new Either<>(Objects.requireNonNull(event, "The left event is null"), /* isLeft= */ true);
    }

    /**
     * Returns the left event.
     *
     * @throws IllegalStateException if this is a right event
     */
    @SuppressWarnings("unchecked") // The factory has paired the side with its type.
    public L left() {
        if (!isLeft) {
            throw new IllegalStateException("This is a right event; ask isLeft() before left()");
        }
        return (L) event;
    }

    /** Wraps an event of the right stream. */
    public static <L, R> Either<L, R> right(R event) {
        return new Either<>(Objects.requireNonNull(event, "The right event is null"), /* isLeft= */ false);
    }

    /**
     * Returns the right event.
     *
     * @throws IllegalStateException if this is a left event
     */
    @SuppressWarnings("unchecked") // The factory has paired the side with its type.
    public R right() {
        if (isLeft) {
            throw new IllegalStateException("This is a left event; ask isLeft() before right()");
        }
        return (R) event;
    }

    /** Returns whether this is an event of the left stream. */
    public boolean isLeft() {
        return isLeft;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Either<?, ?> that && isLeft == that.isLeft && event.equals(that.event);
    }

    @Override
    public int hashCode() {
        return 2 * event.hashCode() + (isLeft ? 0 : 1);
    }

    @Override
    public String toString() {
        return (isLeft ? "left " : "right ") + event;
    }
}

package dev.tidemark.window;

import dev.tidemark.spi.Millis;
import java.io.Serializable;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.Nullable;

/**
 * What to give for windows without events. After a key's window with events, each following empty one gives the filler
 * when the watermark reaches its last millisecond, for as long as it ends at most {@code upTo} after the one with
 * events. Calendar windows measure that on their local clock, so one day covers a day of 25 hours. The end of input
 * fills only what lies before a key's last window with events. Immutable.
 *
 * @param <V> the value of a window
 */
@SuppressWarnings("exports")
public final class Gaps<V extends @Nullable Object> implements Serializable {
    private static final long serialVersionUID = 1L;

    @SuppressWarnings("serial") // As with collections, it is serializable if its contents are.
    private final @Nullable V filler;

    private final long upTo;

    private Gaps(@Nullable V filler, Duration upTo) {
        this.filler = filler;
        this.upTo = Millis.positive("The upTo of gaps", upTo);
    }

    /** Fills with one value, which all those results share. It must not be null. */
    public static <V extends @Nullable Object> Gaps<V> value(@NonNull V filler, Duration upTo) {
        return new Gaps<>(Objects.requireNonNull(filler, "The filler is null"), upTo);
    }

    /** Fills with the value of the key's last window with events, even if that is null. */
    public static <V extends @Nullable Object> Gaps<V> previous(Duration upTo) {
        return new Gaps<>(null, upTo);
    }

    /** Returns the value to fill with, or nothing for {@link #previous}. */
    public Optional<@NonNull V> filler() {
        return Optional.ofNullable(filler);
    }

    /** Returns how long after a window with events the filling goes on. */
    public Duration upTo() {
        return Duration.ofMillis(upTo);
    }

    @Override
    public String toString() {
        return "gaps filled with " + (filler == null ? "the previous value" : filler) + " for up to "
                + Millis.format(upTo);
    }
}

package dev.tidemark.spi;

import dev.tidemark.internal.text.Misreadings;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * Warns, once, of a timestamp that looks like seconds or a date's digits read as milliseconds, or that lies after the year 2200. Threads
 * may share it.
 */
public final class UnitCheck {
    /** From August 1976, past all digits of yyyyMMddHHmm, to the end of 2200. A timestamp in between needs no second look. */
    private static final long PLAUSIBLE_FROM = 210_100_000_000L;

    private static final long PLAUSIBLE_TO = 7_289_654_399_999L;

    private static final String TOO_LATE =
            "which is after the year 2200. Check its unit and its epoch. If it stands for"
                    + " \"never\", or comes from a wrong clock, set maxFuture so that it cannot move the watermark.";

    private final boolean annotated;
    private final boolean limitsFuture;
    private final Consumer<String> warning;
    private final AtomicBoolean warned = new AtomicBoolean();

    /** The warning is a sentence with the cause and the fix, and leaves it to the caller to name the member. */
    public UnitCheck(Declaration declared, Consumer<String> warning) {
        this.annotated = declared.timeMember().isPresent();
        this.limitsFuture = declared.maxFuture().isPresent();
        this.warning = warning;
    }

    /** Returns whether a timestamp is an ordinary one, far from zero and from the ends of a {@code long}. */
    public static boolean isPlausible(long timestamp) {
        return timestamp >= PLAUSIBLE_FROM && timestamp <= PLAUSIBLE_TO;
    }

    /** Looks at a timestamp. For a plausible one, that is two comparisons. */
    public void check(long timestamp) {
        if (isPlausible(timestamp) || warned.get()) {
            return;
        }
        // With maxFuture, a time that is only far ahead does no harm, and has a warning of its own.
        boolean late = timestamp > PLAUSIBLE_TO && !limitsFuture;
        Optional<Misreadings.Guess> guess = Misreadings.of(timestamp);
        if ((late || guess.isPresent()) && !warned.getAndSet(true)) {
            warning.accept("the timestamp " + timestamp + " is " + Instant.ofEpochMilli(timestamp)
                    + " as milliseconds, " + (guess.isPresent() ? instead(guess.get()) : TOO_LATE));
        }
    }

    private String instead(Misreadings.Guess guess) {
        return "but " + guess.reading() + ". If that is meant, "
                + (annotated ? guess.fix() : "convert it to milliseconds.");
    }
}

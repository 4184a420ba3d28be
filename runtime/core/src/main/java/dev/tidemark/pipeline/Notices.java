package dev.tidemark.pipeline;

import dev.tidemark.internal.progress.FutureWatermark;
import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.Millis;
import dev.tidemark.spi.UnitCheck;
import dev.tidemark.time.ManualClock;
import dev.tidemark.time.StreamClock;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The warnings of one pipeline, so that nothing vanishes in silence. Each kind is logged once, with its fix. */
final class Notices {
    final UnitCheck unit;
    private final Declaration declared;
    private final StreamClock clock;
    private final boolean hasWindows;
    private boolean saidLate;
    private boolean saidLateInStep;
    private boolean saidInvalid;
    private boolean saidFuture;
    private boolean saidKey;

    /** {@code hasWindows} is about the first step. */
    Notices(Declaration declared, StreamClock clock, boolean hasWindows) {
        this.hasWindows = hasWindows;
        this.clock = clock;
        this.declared = declared;
        this.unit = new UnitCheck(declared, this::warn);
    }

    static String instant(long millis) {
        return millis == Long.MAX_VALUE
                ? "the end of time"
                : Instant.ofEpochMilli(millis).toString();
    }

    /** Returns the cause and the cure if the watermark is far ahead of the clock, and otherwise null. */
    @Nullable
    String ifFarAhead(long watermark) {
        long now = clock.epochMillis();
        // A test that leaves its manual clock in 1970 does not mean that its events are from the future.
        boolean unset =
                clock instanceof ManualClock && now < Duration.ofDays(365).toMillis();
        return FutureWatermark.explain(watermark, unset ? System.currentTimeMillis() : now);
    }

    void late(long timestamp, long watermark) {
        if (!saidLate) {
            saidLate = true;
            String advice = Objects.requireNonNullElse(
                    ifFarAhead(watermark),
                    "Raise outOfOrderness" + (hasWindows ? ", set allowedLateness," : ",")
                            + " or receive such events with onLate.");
            warn("an event at " + instant(timestamp) + " was dropped as late: the watermark was already "
                    + instant(watermark) + ". " + advice + " Further ones are only counted, in status().");
        }
    }

    void lateInStep(int step, long time, long watermark) {
        if (!saidLateInStep) {
            saidLateInStep = true;
            String advice = Objects.requireNonNullElse(
                    ifFarAhead(watermark),
                    "A process before it emitted for an event or a timer behind the watermark. Raise outOfOrderness, or"
                            + " use inOrder() to receive such events with onLate.");
            warn("step " + step + " dropped a result at " + instant(time) + " as late: the watermark was already "
                    + instant(watermark) + ". " + advice + " Further ones are only counted, in status().");
        }
    }

    boolean wantsInvalid() {
        return !saidInvalid;
    }

    void invalid(String problem) {
        saidInvalid = true;
        warn("an event was skipped: " + problem + ". Receive such events with onInvalid. Further ones are only"
                + " counted, in status().");
    }

    void future(Declaration policy, long timestamp) {
        if (!saidFuture) {
            saidFuture = true;
            String limit = policy.maxFuture().isPresent()
                    ? " (" + Millis.format(policy.maxFuture().getAsLong()) + ")"
                    : "";
            warn("an event at " + instant(timestamp) + " is further ahead of the clock than maxFuture" + limit
                    + ", so it moved no watermark and its window stays open. Check the producer's clock and the unit,"
                    + " or raise maxFuture. Further ones are only counted, in status().");
        }
    }

    void keyWithoutEquals(Class<?> type) {
        if (!saidKey) {
            saidKey = true;
            warn("a key is or holds a " + type.getName() + ", which lacks equals or hashCode, so each such object is a"
                    + " key of its own. Give the class both methods, or use a record, an enum or text.");
        }
    }

    void closedEarly(long open, int undelivered) {
        warn("the pipeline was closed with " + open + " open windows or timers, which will not fire"
                + (undelivered == 0 ? "" : ", and " + undelivered + " items that a callback had not accepted")
                + ". Call finish() before close() at the end of the input, or snapshot() to go on later.");
    }

    void warn(String message) {
        log(declared.timeMember().orElse("Tidemark") + ": " + message, null);
    }

    static void log(String warning, @Nullable Throwable cause) {
        System.getLogger("dev.tidemark").log(Level.WARNING, warning, cause);
    }
}

package dev.tidemark.pipeline;

import dev.tidemark.internal.operator.Refusals;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.UnitCheck;
import dev.tidemark.spi.WindowShape;
import dev.tidemark.time.InvalidTimestampException;
import dev.tidemark.time.StreamClock;
import dev.tidemark.time.TimestampAssigner;
import org.jspecify.annotations.Nullable;

/** Reads and checks the time of an event. It changes no state, so if it throws, the event is simply refused. */
final class TimeReader<T> {
    private final TimestampAssigner<T> assigner;
    private final @Nullable WindowShape shape;
    private final boolean skipsInvalid;
    private final Notices notices;

    TimeReader(JobPlan<T> plan, StreamClock clock, boolean skipsInvalid, Notices notices) {
        this.assigner = plan.strategy().createTimestampAssigner(clock);
        this.skipsInvalid = skipsInvalid;
        this.notices = notices;
        this.shape = plan.stage() instanceof JobPlan.Windowed<T> stage ? stage.shape() : null;
    }

    /** Returns the event's time, which is yet to pass {@link #isValid}. */
    long timestamp(T event, long recordTimestamp) {
        return assigner.extractTimestamp(event, recordTimestamp);
    }

    /** Returns whether a time can be used, or throws if it cannot and the strategy does not skip. */
    boolean isValid(T event, long timestamp) {
        // Windows are limited in length, so those of a plausible time can always be represented.
        return UnitCheck.isPlausible(timestamp) || isUnusualButValid(event, timestamp);
    }

    private boolean isUnusualButValid(T event, long timestamp) {
        if (timestamp == TimestampAssigner.NO_TIMESTAMP) {
            return false;
        }
        if (shape == null || shape.represents(timestamp)) {
            notices.unit.check(timestamp);
            return true;
        }
        if (skipsInvalid) {
            return false;
        }
        throw new InvalidTimestampException(Refusals.unrepresentable(event, timestamp));
    }

    String whyInvalid(T event, long timestamp, long recordTimestamp) {
        return timestamp == TimestampAssigner.NO_TIMESTAMP
                ? assigner.whySkipped(event, recordTimestamp)
                : Refusals.unrepresentable(event, timestamp);
    }
}

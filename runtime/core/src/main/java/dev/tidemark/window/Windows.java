package dev.tidemark.window;

import dev.tidemark.spi.Millis;
import dev.tidemark.spi.WindowShape;
import java.io.Serializable;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.Set;

/**
 * How time is cut into windows. Immutable. Durations are whole milliseconds, and all but offsets are above zero;
 * anything else is an {@link IllegalArgumentException}.
 */
public final class Windows implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Keeps the sums of a size, a slide and a timestamp inside a {@code long}. */
    private static final long LONGEST = 1L << 60;

    private static final Set<ChronoUnit> CALENDAR_UNITS =
            Set.of(ChronoUnit.DAYS, ChronoUnit.WEEKS, ChronoUnit.MONTHS, ChronoUnit.YEARS);

    private final WindowShape shape;

    private Windows(WindowShape shape) {
        this.shape = shape;
    }

    /** Returns windows that follow one another, aligned to the epoch. For local days, see {@link #calendar}. */
    public static Windows tumbling(Duration size) {
        return tumbling(size, Duration.ZERO);
    }

    /** Returns windows that start at {@code offset + n * size}. The offset may be negative. */
    public static Windows tumbling(Duration size, Duration offset) {
        return sliding(size, size, offset);
    }

    /** Returns windows that start every {@code slide}. A slide above the size leaves gaps. */
    public static Windows sliding(Duration size, Duration slide) {
        return sliding(size, slide, Duration.ZERO);
    }

    /** Returns windows that start at {@code offset + n * slide}. The offset may be negative. */
    public static Windows sliding(Duration size, Duration slide, Duration offset) {
        long sizeMillis = length("The window size", size);
        long slideMillis = length("The window slide", slide);
        long offsetMillis = Math.floorMod(Millis.exact("The window offset", offset), slideMillis);
        return new Windows(new WindowShape.Sliding(sizeMillis, slideMillis, offsetMillis));
    }

    /** Returns sessions. An event at {@code t} opens {@code [t, t + gap)}, and sessions of a key that touch merge. */
    public static Windows session(Duration gap) {
        return new Windows(new WindowShape.Session(length("The session gap", gap)));
    }

    /**
     * Returns the {@code DAYS}, {@code WEEKS} (from Monday), {@code MONTHS} or {@code YEARS} of a zone, whatever their
     * length.
     */
    public static Windows calendar(ChronoUnit unit, ZoneId zone) {
        return calendar(unit, zone, Duration.ZERO);
    }

    /**
     * Returns calendar windows whose start is moved on the local clock. With 18 hours a day runs from 18:00 to 18:00,
     * summer and winter, and with minus one day a week starts on Sunday. The offset is shorter than the unit. If the
     * clock skips that time, the window starts when it jumps; if it shows it twice, at the first.
     */
    public static Windows calendar(ChronoUnit unit, ZoneId zone, Duration offset) {
        Objects.requireNonNull(zone, "The zone is null");
        if (unit == null || !CALENDAR_UNITS.contains(unit)) {
            throw new IllegalArgumentException("Calendar windows are DAYS, WEEKS, MONTHS or YEARS, not " + unit
                    + "; for a fixed length use Windows.tumbling");
        }
        long millis = Millis.exact("The window offset", offset);
        if (offset.abs().compareTo(unit.getDuration()) >= 0) {
            throw new IllegalArgumentException("The window offset must be shorter than one of the " + unit.name()
                    + " that it moves, but is " + Millis.format(millis));
        }
        return new Windows(new WindowShape.Calendar(unit, zone, millis));
    }

    /** Only for Tidemark's own adapters: returns the numbers behind these windows. */
    public WindowShape shape() {
        return shape;
    }

    @Override
    public String toString() {
        if (shape instanceof WindowShape.Sliding windows) {
            String size = Millis.format(windows.size());
            String offset = offsetText(windows.offset());
            return windows.size() == windows.slide()
                    ? "tumbling " + size + offset
                    : "sliding " + size + " by " + Millis.format(windows.slide()) + offset;
        }
        if (shape instanceof WindowShape.Calendar calendar) {
            return "calendar " + calendar.unit().name() + " in " + calendar.zone() + offsetText(calendar.offset());
        }
        return "session with gap " + Millis.format(((WindowShape.Session) shape).gap());
    }

    private static String offsetText(long offset) {
        return offset == 0 ? "" : ", offset " + Millis.format(offset);
    }

    private static long length(String what, Duration duration) {
        long millis = Millis.positive(what, duration);
        if (millis > LONGEST) {
            throw new IllegalArgumentException(what + " must be at most 2^60 ms, but is " + Millis.format(millis));
        }
        return millis;
    }
}

package dev.tidemark.spi;

import java.io.Serializable;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;

/** The checked numbers behind a {@code Windows}, in milliseconds. */
public sealed interface WindowShape extends Serializable {
    /** Returns how near a timestamp may come to either end of {@code long} with all its windows' bounds still fitting. */
    long margin();

    /** Returns whether the windows of this timestamp can be represented. If not, it is an invalid time. */
    default boolean represents(long timestamp) {
        return timestamp > Long.MIN_VALUE + margin() && timestamp <= Long.MAX_VALUE - margin();
    }

    /**
     * Windows that start at {@code offset + n * slide}.
     *
     * @param size the length of a window
     * @param slide the distance between starts, which equals the size for tumbling windows
     * @param offset from 0 to below the slide
     */
    record Sliding(long size, long slide, long offset) implements WindowShape {
        @Override
        public long margin() {
            return size + slide;
        }

        /** Returns the most windows that one event can be in. */
        public long overlap() {
            return (size + slide - 1) / slide;
        }
    }

    /**
     * Sessions.
     *
     * @param gap the silence that ends one
     */
    record Session(long gap) implements WindowShape {
        @Override
        public long margin() {
            return gap;
        }
    }

    /**
     * Calendar windows, whose bounds {@link CalendarGrid} computes.
     *
     * @param unit days, weeks, months or years
     * @param zone whose clock bounds the windows
     * @param offset how far after midnight on that clock a window starts; shorter than the unit, and may be negative
     */
    record Calendar(ChronoUnit unit, ZoneId zone, long offset) implements WindowShape {
        /** Makes windows that start at midnight. */
        public Calendar(ChronoUnit unit, ZoneId zone) {
            this(unit, zone, 0);
        }

        /** Four months or years: finding a window looks at its neighbours. */
        @Override
        public long margin() {
            return 4L * (unit == ChronoUnit.YEARS ? 366 : 31) * 86_400_000L + Math.abs(offset);
        }
    }
}

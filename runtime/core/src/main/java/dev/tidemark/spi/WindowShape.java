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
     * @param unit days, weeks or months
     * @param zone whose midnights bound the windows
     */
    record Calendar(ChronoUnit unit, ZoneId zone) implements WindowShape {
        /** Four months: finding a window looks at its neighbours. */
        @Override
        public long margin() {
            return 4 * 31 * 86_400_000L;
        }
    }
}

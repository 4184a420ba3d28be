package dev.tidemark.internal.operator;

import dev.tidemark.internal.codec.Unreadable;
import dev.tidemark.internal.state.RecentPanes;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.spi.CalendarGrid;
import dev.tidemark.spi.WindowShape;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;

/** Windows whose bounds do not depend on events. A time is in those from its earliest start to its latest. */
public sealed interface Grid {
    /** Returns the grid of any windows but sessions. It is for one thread. */
    static Grid of(WindowShape shape) {
        return shape instanceof WindowShape.Calendar calendar
                ? new Calendar(new CalendarGrid(calendar), calendar.zone())
                : new Regular((WindowShape.Sliding) shape);
    }

    /** Returns the start of the first window that ends after {@code time}. In a gap, it is after the latest start. */
    long earliestStart(long time);

    /** Returns the start of the last window that starts at or before {@code time}. */
    long latestStart(long time);

    long last(long start);

    /** Returns the start of the window after this one. */
    long next(long start);

    /** Returns a length that no window is shorter than. */
    long shortest();

    /** Returns the milliseconds that pass from {@code time} until the windows' own clock has moved on by {@code span}. */
    long elapsed(long time, long span);

    boolean overlaps();

    /** Returns a cache whose entries lie across the bounds of windows as seldom as can be. */
    <T> RecentPanes<T> newCache();

    /** Refuses a stored start unless a window that can hold a valid time starts there. */
    default void checkStart(long start, WindowShape shape, StateReader in) {
        long margin = shape.margin();
        in.bytes.require(
                start <= Long.MAX_VALUE - margin && last(start) > Long.MIN_VALUE + margin,
                "a window has impossible bounds");
        if (latestStart(start) != start) {
            throw new Unreadable("it has a window from " + Instant.ofEpochMilli(start) + ", where none starts; "
                    + (this instanceof Calendar ? "the zone's rules have changed, or " : "") + "it is damaged");
        }
    }

    final class Regular implements Grid {
        final long size;
        private final long slide;
        private final long offset;

        Regular(WindowShape.Sliding shape) {
            size = shape.size();
            slide = shape.slide();
            offset = shape.offset();
        }

        @Override
        public long earliestStart(long time) {
            return latestStart(time - size) + slide;
        }

        @Override
        public long latestStart(long time) {
            long into = (time - offset) % slide;
            return time - into - (into >> 63 & slide);
        }

        @Override
        public long last(long start) {
            return start + size - 1;
        }

        @Override
        public long next(long start) {
            return start + slide;
        }

        @Override
        public long shortest() {
            return size;
        }

        @Override
        public long elapsed(long time, long span) {
            return span;
        }

        public long slide() {
            return slide;
        }

        @Override
        public boolean overlaps() {
            return size > slide;
        }

        @Override
        public <T> RecentPanes<T> newCache() {
            return new RecentPanes<>(overlaps() && size % slide != 0 ? slide / 16 : slide, offset);
        }
    }

    record Calendar(CalendarGrid bounds, ZoneId zone) implements Grid {
        @Override
        public long earliestStart(long time) {
            return bounds.start(time);
        }

        @Override
        public long latestStart(long time) {
            return bounds.start(time);
        }

        @Override
        public long last(long start) {
            return bounds.end(start) - 1;
        }

        @Override
        public long next(long start) {
            return bounds.end(start);
        }

        /** Where a zone has skipped a whole day, an offset can leave little of the one before. */
        @Override
        public long shortest() {
            return 60_000;
        }

        @Override
        public long elapsed(long time, long span) {
            ZonedDateTime from = Instant.ofEpochMilli(time).atZone(zone);
            ZonedDateTime to =
                    from.toLocalDateTime().plus(span, ChronoUnit.MILLIS).atZone(zone);
            return Math.max(0, ChronoUnit.MILLIS.between(from, to));
        }

        @Override
        public boolean overlaps() {
            return false;
        }

        @Override
        public <T> RecentPanes<T> newCache() {
            return new RecentPanes<>(Duration.ofMinutes(15).toMillis(), 0);
        }
    }
}

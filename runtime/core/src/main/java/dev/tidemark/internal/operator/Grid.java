package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.RecentPanes;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.type.Unreadable;
import dev.tidemark.spi.CalendarGrid;
import dev.tidemark.spi.WindowShape;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;

/**
 * Windows whose bounds do not depend on events, and of which no two have the same start. A time is in those from its
 * earliest start to its latest. Only {@link Regular} ones may overlap.
 */
public sealed interface Grid extends WindowLayout {
    /** Returns the grid of any windows but sessions. */
    static Grid of(WindowShape shape) {
        return (Grid) WindowLayout.of(shape);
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

    /** Returns the mean distance between two starts. */
    long slide();

    /** Returns the longest distance between two starts, on the windows' own clock. */
    default long longestSlide() {
        return slide();
    }

    default boolean overlaps() {
        return overlap() > 1;
    }

    @Override
    default boolean covers(long time) {
        return earliestStart(time) <= time;
    }

    @Override
    default int mergeDistance() {
        return 0;
    }

    @Override
    default long due(long time) {
        return last(earliestStart(time));
    }

    @Override
    default long latestLast(long time) {
        return last(latestStart(time));
    }

    /** Returns a cache whose entries lie across the bounds of windows as seldom as can be. */
    <T> RecentPanes<T> newCache();

    /** Refuses a stored start unless a window that can hold a valid time starts there. */
    default void checkStart(long start, WindowShape shape, StateReader in) {
        long margin = shape.margin();
        in.bytes.require(
                start <= Long.MAX_VALUE - margin && last(start) > Long.MIN_VALUE + margin,
                "a window has impossible bounds");
        if (latestStart(start) != start) {
            String problem = "it has a window from " + Instant.ofEpochMilli(start) + ", where none starts; ";
            throw this instanceof Calendar
                    ? Unreadable.mismatch(problem + "the zone's rules have changed, or it is damaged")
                    : new Unreadable(problem + "it is damaged");
        }
    }

    private static String withOffset(String text, long offset) {
        return offset == 0 ? text : text + " with an offset of " + offset + " ms";
    }

    /** Tumbling and sliding windows. */
    final class Regular implements Grid {
        final long size;
        private final long slide;
        private final long offset;
        private final long overlap;

        /** How far into a slide the windows end. Unless it is 0, a slide has two slices. */
        private final long cut;

        Regular(WindowShape.Sliding shape) {
            size = shape.size();
            slide = shape.slide();
            offset = shape.offset();
            overlap = shape.overlap();
            cut = size % slide;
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

        @Override
        public long slide() {
            return slide;
        }

        @Override
        public long overlap() {
            return overlap;
        }

        @Override
        public long sliceStart(long time) {
            long start = latestStart(time);
            return time - start >= cut ? start + cut : start;
        }

        @Override
        public long sliceEnd(long time) {
            long start = latestStart(time);
            return time - start >= cut ? start + slide : start + cut;
        }

        @Override
        public String snapshotText() {
            return withOffset("windows of " + size + " ms every " + slide + " ms", offset);
        }

        @Override
        public String savepointText() {
            return size + " ms every " + slide + " ms, offset " + offset + " ms";
        }

        @Override
        public <T> RecentPanes<T> newCache() {
            return new RecentPanes<>(overlaps() && cut != 0 ? slide / 16 : slide, offset);
        }
    }

    /** Days, weeks, months or years, each of which is one slice. */
    record Calendar(CalendarGrid bounds, WindowShape.Calendar shape) implements Grid {
        Calendar(WindowShape.Calendar shape) {
            this(new CalendarGrid(shape), shape);
        }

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
            ZonedDateTime from = Instant.ofEpochMilli(time).atZone(shape.zone());
            ZonedDateTime to =
                    from.toLocalDateTime().plus(span, ChronoUnit.MILLIS).atZone(shape.zone());
            return Math.max(0, ChronoUnit.MILLIS.between(from, to));
        }

        @Override
        public long slide() {
            return shape.unit().getDuration().toMillis();
        }

        @Override
        public long longestSlide() {
            return switch (shape.unit()) {
                case MONTHS -> Duration.ofDays(31).toMillis();
                case YEARS -> Duration.ofDays(366).toMillis();
                default -> slide();
            };
        }

        @Override
        public long overlap() {
            return 1;
        }

        @Override
        public long sliceStart(long time) {
            return bounds.start(time);
        }

        @Override
        public long sliceEnd(long time) {
            return bounds.end(time);
        }

        @Override
        public String snapshotText() {
            return withOffset("calendar " + shape.unit().name() + " in " + shape.zone(), shape.offset());
        }

        @Override
        public String savepointText() {
            return shape.unit().name() + " in " + shape.zone().normalized() + ", offset " + shape.offset() + " ms";
        }

        @Override
        public <T> RecentPanes<T> newCache() {
            return new RecentPanes<>(Duration.ofMinutes(15).toMillis(), 0);
        }
    }
}

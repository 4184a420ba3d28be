package dev.tidemark.internal.text;

import static dev.tidemark.internal.text.Epoch.NO_TIMESTAMP;

import java.time.Instant;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.List;

/**
 * The offsets of one zone, by local time: a repeated time has the earlier offset, and a skipped time the one before the
 * gap. It is immutable. A look-up takes the same time for any date and allocates nothing.
 */
public final class ZoneTable {
    private static final long SECONDS_PER_CYCLE = (long) Gregorian.DAYS_PER_CYCLE * Gregorian.SECONDS_PER_DAY;
    private static final long TWO_YEARS = 2L * 366 * Gregorian.SECONDS_PER_DAY;

    /** Later than any local second, yet small enough to subtract one from. */
    private static final long NEVER = Long.MAX_VALUE / 2;

    /** A bucket is 2^22 seconds, or 49 days, so few hold a change and hardly any hold two. */
    private static final int BUCKET_BITS = 22;

    /** The local second at which each span of one offset ends. The last span never does. */
    private final long[] spanEnds;

    /** The offset in each span, in seconds. */
    private final int[] offsets;

    /** The span in which each bucket starts. Buckets count from the end of the first span. */
    private final char[] spanOfBucket;

    /** From this local second on, the offsets are those of 400 years before. */
    private final long repeatsFrom;

    public ZoneTable(ZoneRules rules) {
        List<ZoneOffsetTransition> changes = new ArrayList<>(rules.getTransitions());
        long lastListed =
                changes.isEmpty() ? 0 : changes.get(changes.size() - 1).toEpochSecond();
        repeatsFrom = lastListed + TWO_YEARS + SECONDS_PER_CYCLE;
        ZoneOffsetTransition next = rules.nextTransition(Instant.ofEpochSecond(lastListed));
        while (next != null && next.toEpochSecond() < repeatsFrom + TWO_YEARS) {
            changes.add(next);
            next = rules.nextTransition(next.getInstant());
        }

        spanEnds = new long[changes.size() + 1];
        offsets = new int[changes.size() + 1];
        offsets[0] = rules.getOffset(Instant.MIN).getTotalSeconds();
        for (int i = 0; i < changes.size(); i++) {
            ZoneOffsetTransition change = changes.get(i);
            offsets[i + 1] = change.getOffsetAfter().getTotalSeconds();
            // The old offset holds through both a gap and an overlap.
            spanEnds[i] = change.toEpochSecond() + Math.max(offsets[i], offsets[i + 1]);
        }
        spanEnds[changes.size()] = NEVER;

        spanOfBucket = new char[changes.isEmpty() ? 0 : bucket(repeatsFrom) + 1];
        char span = 0;
        for (int bucket = 0; bucket < spanOfBucket.length; bucket++) {
            while (spanEnds[span] <= spanEnds[0] + ((long) bucket << BUCKET_BITS)) {
                span++;
            }
            spanOfBucket[bucket] = span;
        }
    }

    /** Returns the first instant of a date, given as days since 1970-01-01. */
    public long startOfDay(long epochDay) {
        long midnight = epochDay * Gregorian.SECONDS_PER_DAY;
        long inTable = intoTable(midnight);
        int span = span(inTable);
        // If midnight was skipped, the day starts when the gap ends.
        long gap = span + 1 < offsets.length ? offsets[span + 1] - offsets[span] : 0;
        long skipped = gap > 0 ? Math.max(0, inTable - (spanEnds[span] - gap)) : 0;
        return Epoch.ofSeconds(midnight - skipped - offsets[span], 0);
    }

    /**
     * Returns the first instant of a date that has one offset all day, and {@code NO_TIMESTAMP} for any other. The
     * caller knows that the instant fits.
     */
    public long startOfSteadyDay(long epochDay) {
        long midnight = epochDay * Gregorian.SECONDS_PER_DAY;
        long inTable = intoTable(midnight);
        int span = span(inTable);
        return spanEnds[span] - inTable > Gregorian.SECONDS_PER_DAY ? (midnight - offsets[span]) * 1000 : NO_TIMESTAMP;
    }

    /** Returns the offset in seconds, for a time given as seconds since 1970-01-01T00:00 on the zone's clocks. */
    public int offsetAt(long localSecond) {
        return offsets[span(intoTable(localSecond))];
    }

    private long intoTable(long localSecond) {
        return localSecond < repeatsFrom
                ? localSecond
                : repeatsFrom - SECONDS_PER_CYCLE + (localSecond - repeatsFrom) % SECONDS_PER_CYCLE;
    }

    private int span(long localSecond) {
        if (localSecond < spanEnds[0]) {
            return 0;
        }
        int span = spanOfBucket[bucket(localSecond)];
        // The first step has no branch, which scattered times would mispredict.
        span += (int) ((spanEnds[span] - 1 - localSecond) >>> 63);
        while (localSecond >= spanEnds[span]) {
            span++;
        }
        return span;
    }

    private int bucket(long localSecond) {
        return (int) ((localSecond - spanEnds[0]) >> BUCKET_BITS);
    }
}

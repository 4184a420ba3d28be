package dev.tidemark.internal.text;

import static dev.tidemark.internal.text.Epoch.NO_TIMESTAMP;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * A short cut for the ISO times that nearly all streams have: {@code 2024-01-31T08:00:00}, then perhaps a fraction,
 * then perhaps an offset. What it does not take may still be valid, and goes to {@link IsoScanner}.
 *
 * <p>It copies the start of the text and checks eight characters at a time, which measured about half the time of a
 * {@code charAt} for each. It also remembers the last date as text, which saves a further third.
 */
public final class UsualIso {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private static final int NO_OFFSET = Integer.MIN_VALUE;
    private static final int UP_TO_SECONDS = "0000-00-00T00:00:00".length();
    private static final int WITH_MILLIS_AND_Z = "0000-00-00T00:00:00.000Z".length();

    // A record's fields are constants to the JIT.
    private static final Shape YEAR_AND_MONTH = Shape.of("9999-19-");
    private static final Shape DAY = Shape.of("39");
    private static final Shape TIME = Shape.of("29:59:59");
    private static final Shape MILLIS_AND_Z = Shape.of(":59.999Z");

    private final byte[] buffer = new byte[WITH_MILLIS_AND_Z];
    private final @Nullable ZoneTable zone;

    /** The first eight characters of the last date that existed, and the next three. At first no text has these. */
    private long lastYearAndMonth;

    private int lastDay = -1;

    private long midnightInUtc;

    /** It is {@code NO_TIMESTAMP} with no zone, and on a day when the zone's offset changes. */
    private long midnightInZone = NO_TIMESTAMP;

    public UsualIso(@Nullable ZoneTable zone) {
        this.zone = zone;
    }

    /** Returns epoch milliseconds, or {@code NO_TIMESTAMP} to pass the text on. */
    public long read(String text) {
        // Passed around, since reading the field again after the copy measured half as much time again.
        byte[] copy = buffer;
        int length = text.length();
        if (length == WITH_MILLIS_AND_Z && copy(text, WITH_MILLIS_AND_Z, copy)) {
            long end = MILLIS_AND_Z.digits(word(copy, 16));
            if (MILLIS_AND_Z.fits(end)) {
                return resolve(copy, pair(end, 4) * 10 + (byte) (end >>> 48), 0);
            }
        }
        boolean copied = length >= UP_TO_SECONDS && length <= TimeText.MAX_LENGTH && copy(text, UP_TO_SECONDS, copy);
        return copied ? readFromFraction(text, copy) : NO_TIMESTAMP;
    }

    private long readFromFraction(String text, byte[] copy) {
        int length = text.length();
        int at = UP_TO_SECONDS;
        int millis = 0;
        if (length >= at + 4 && text.charAt(at) == '.') {
            millis = TimeText.digits(text, at + 1, 3);
            at = TimeText.endOfDigits(text, at + 4, length);
        }
        int offset = NO_OFFSET;
        if (at < length) {
            // +01:00 is XXX, and both +0100 and +01 are X.
            long match = Matches.offset(text, at, length - at == 6 ? 3 : 1, true);
            offset = Matches.value(match);
            if (Matches.end(match) != length || !Gregorian.isOffset(offset)) {
                return NO_TIMESTAMP;
            }
        }
        return millis < 0 ? NO_TIMESTAMP : resolve(copy, millis, offset);
    }

    /** Reads the date and the time of day from the copy. */
    private long resolve(byte[] copy, int millis, int offset) {
        long yearAndMonth = word(copy, 0);
        int day = (int) word(copy, 8) & 0xffffff;
        if ((yearAndMonth != lastYearAndMonth || day != lastDay) && !remember(yearAndMonth, day)) {
            return NO_TIMESTAMP;
        }
        long time = TIME.digits(word(copy, 11));
        if (!TIME.fits(time) || pair(time, 0) > 23) {
            return NO_TIMESTAMP;
        }
        int sinceMidnight = pair(time, 0) * 3_600_000 + pair(time, 3) * 60_000 + pair(time, 6) * 1000 + millis;
        if (offset != NO_OFFSET) {
            return midnightInUtc + (sinceMidnight - offset * 1000);
        }
        return midnightInZone == NO_TIMESTAMP ? NO_TIMESTAMP : midnightInZone + sinceMidnight;
    }

    private boolean remember(long yearAndMonth, int dayAndSeparator) {
        long start = YEAR_AND_MONTH.digits(yearAndMonth);
        long day = DAY.digits(dayAndSeparator & 0xffff);
        int separator = dayAndSeparator >>> 16;
        if (!YEAR_AND_MONTH.fits(start) || !DAY.fits(day) || (separator != 'T' && separator != ' ')) {
            return false;
        }
        long epochDay = Gregorian.epochDay(pair(start, 0) * 100 + pair(start, 2), pair(start, 5), pair(day, 0));
        if (epochDay == Gregorian.NO_DAY) {
            return false;
        }
        lastYearAndMonth = yearAndMonth;
        lastDay = dayAndSeparator;
        midnightInUtc = epochDay * Gregorian.MILLIS_PER_DAY;
        if (zone != null) {
            midnightInZone = zone.startOfSteadyDay(epochDay);
        }
        return true;
    }

    /** The count must be a constant. The JIT then drops the loop for a Latin-1 string; else it measured 8 ns more. */
    @SuppressWarnings("deprecation") // This getBytes drops each character's high byte, and none has one.
    private static boolean copy(String text, int count, byte[] copy) {
        for (int i = 0; i < count; i++) {
            if (text.charAt(i) > 0xff) {
                return false;
            }
        }
        text.getBytes(0, count, copy, 0);
        return true;
    }

    private static long word(byte[] copy, int at) {
        return (long) WORDS.get(copy, at);
    }

    /** Returns the number that the digits at this byte and the next one make. */
    private static int pair(long digits, int index) {
        return (int) ((digits * (10 * 256 + 1)) >>> (8 * index + 8)) & 0xff;
    }

    /**
     * Up to eight characters, in which a digit stands for any digit up to itself.
     *
     * @param headroom for each byte, the most that can be added to a fitting one without reaching 128
     */
    private record Shape(long characters, long headroom) {
        static Shape of(String shape) {
            long characters = 0;
            long headroom = 0;
            for (int i = shape.length() - 1; i >= 0; i--) {
                char highest = shape.charAt(i);
                char lowest = TimeText.isDigit(highest) ? '0' : highest;
                characters = characters << 8 | lowest;
                headroom = headroom << 8 | (127 - (highest - lowest));
            }
            return new Shape(characters, headroom);
        }

        /** Turns each digit into its value, and each expected separator into zero. */
        long digits(long word) {
            return word ^ characters;
        }

        boolean fits(long digits) {
            return ((digits | (digits + headroom)) & 0x8080808080808080L) == 0;
        }
    }
}

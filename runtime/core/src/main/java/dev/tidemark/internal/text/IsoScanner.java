package dev.tidemark.internal.text;

import static dev.tidemark.internal.text.Epoch.NO_TIMESTAMP;

import org.jspecify.annotations.Nullable;

/** Reads every form of ISO time that Tidemark accepts, from left to right, and knows why it refused the last one. */
public final class IsoScanner {
    private static final int NO_OFFSET = Integer.MIN_VALUE;
    private static final int BAD_OFFSET = Integer.MAX_VALUE;
    private static final String NOT_ISO = "is not an ISO 8601 time such as 2024-01-31T08:00:00Z";
    private static final String ZONE_NAME_SIGNS = "/_+-:.~";

    private final @Nullable ZoneTable zone;
    private CharSequence text = "";
    private int at;
    private int end;

    /** Where the text first broke the grammar, or -1. Reading goes on after that, and its results are dropped. */
    private int brokenAt;

    private String refusal = NOT_ISO;

    public IsoScanner(@Nullable ZoneTable zone) {
        this.zone = zone;
    }

    public long read(CharSequence input) {
        if (input.length() > TimeText.MAX_LENGTH) {
            return NO_TIMESTAMP;
        }
        text = input;
        at = TimeText.trimmedStart(input);
        end = TimeText.trimmedEnd(input, at);
        brokenAt = -1;
        long millis = dateAndTime();
        text = "";
        return millis;
    }

    public String explain(CharSequence input) {
        read(input);
        if (DecimalText.isNumber(input)) {
            return "is a number, not an ISO 8601 time; " + TimeTextErrors.suggestUnit(input);
        }
        return brokenAt < 0
                ? refusal
                : NOT_ISO + " (" + TimeTextErrors.place(input, brokenAt) + "); for another layout, set pattern";
    }

    private long dateAndTime() {
        int year = year();
        boolean extended = accept('-');
        int month = twoDigits();
        require(!extended || accept('-'));
        long day = Gregorian.epochDay(year, month, twoDigits());
        if (at == end && extended) {
            return startOfDay(day);
        }
        require(accept('T') || accept('t') || (extended && accept(' ')));
        int hour = twoDigits();
        require(!extended || accept(':'));
        int minute = twoDigits();
        boolean hasSeconds = extended ? accept(':') : atDigit();
        int second = hasSeconds ? twoDigits() : 0;
        int millis = hasSeconds && (accept('.') || accept(',')) ? fraction() : 0;
        int offset = at == end ? NO_OFFSET : offset();
        require(at == end);
        return resolve(
                day, Gregorian.secondOfDay(hour, minute, second == 60 ? 59 : second), second == 60, millis, offset);
    }

    private long startOfDay(long day) {
        if (brokenAt >= 0 || day == Gregorian.NO_DAY) {
            return refuse("names a date that does not exist");
        }
        return zone == null ? refuse(TimeTextErrors.NEEDS_ZONE) : checked(zone.startOfDay(day));
    }

    private long resolve(long day, int secondOfDay, boolean leapSecond, int millis, int offset) {
        if (brokenAt >= 0 || day == Gregorian.NO_DAY) {
            return refuse("names a date that does not exist");
        }
        if (secondOfDay < 0) {
            return refuse("names a time of day that does not exist");
        }
        long local = day * Gregorian.SECONDS_PER_DAY + secondOfDay;
        long second;
        if (offset == BAD_OFFSET) {
            return refuse("has an offset that does not exist; offsets go from -18:00 to +18:00");
        } else if (offset != NO_OFFSET) {
            second = local - offset;
        } else if (zone != null) {
            second = local - zone.offsetAt(local);
        } else {
            return refuse(TimeTextErrors.NEEDS_ZONE);
        }
        if (leapSecond && (second + 1) % Gregorian.SECONDS_PER_DAY != 0) {
            return refuse("has second 60, but a leap second falls only at 23:59 UTC");
        }
        return checked(Epoch.ofSeconds(second, millis * 1_000_000));
    }

    /** Reads four digits, or a sign and four to nine. */
    private int year() {
        boolean negative = accept('-');
        if (!negative && !accept('+')) {
            return twoDigits() * 100 + twoDigits();
        }
        int year = twoDigits() * 100 + twoDigits();
        for (int digits = 4; digits < 9 && atDigit(); digits++) {
            year = year * 10 + (text.charAt(at++) - '0');
        }
        require(at < end && text.charAt(at) == '-' && !(negative && year == 0));
        return negative ? -year : year;
    }

    /** Reads any number of digits, and returns the milliseconds. */
    private int fraction() {
        require(atDigit());
        int millis = 0;
        for (int scale = 100; atDigit(); scale /= 10) {
            millis += (text.charAt(at++) - '0') * scale;
        }
        return millis;
    }

    private int offset() {
        accept(' ');
        int offset = accept('Z') || accept('z') || accept("UTC") || accept("GMT") ? 0 : numericOffset();
        if (accept('[')) {
            skipZoneName();
        }
        return offset;
    }

    private int numericOffset() {
        boolean negative = accept('-');
        require(negative || accept('+'));
        int hours = twoDigits();
        boolean extended = accept(':');
        int minutes = extended || atDigit() ? twoDigits() : 0;
        int seconds = (extended ? accept(':') : atDigit()) ? twoDigits() : 0;
        int offset = Gregorian.secondOfDay(hours, minutes, seconds);
        if (offset < 0 || !Gregorian.isOffset(offset)) {
            return BAD_OFFSET;
        }
        return negative ? -offset : offset;
    }

    /** The offset before it has decided the instant, so the name is not looked up. */
    private void skipZoneName() {
        int start = at;
        while (at < end && isInZoneName(text.charAt(at))) {
            at++;
        }
        require(at > start && accept(']'));
    }

    private static boolean isInZoneName(char c) {
        return (c < 0x80 && Character.isLetterOrDigit(c)) || ZONE_NAME_SIGNS.indexOf(c) >= 0;
    }

    private int twoDigits() {
        int value = end - at >= 2 ? TimeText.twoDigits(text, at) : -1;
        if (value >= 0) {
            at += 2;
            return value;
        }
        at += atDigit() ? 1 : 0;
        require(false);
        return 0;
    }

    private boolean atDigit() {
        return at < end && TimeText.isDigit(text.charAt(at));
    }

    private boolean accept(char expected) {
        boolean found = at < end && text.charAt(at) == expected;
        at += found ? 1 : 0;
        return found;
    }

    private boolean accept(String expected) {
        boolean found = TimeText.startsWith(text, at, expected);
        at += found ? expected.length() : 0;
        return found;
    }

    private void require(boolean condition) {
        if (!condition && brokenAt < 0) {
            brokenAt = at;
        }
    }

    private long checked(long millis) {
        return millis == NO_TIMESTAMP ? refuse(TimeTextErrors.TOO_FAR) : millis;
    }

    private long refuse(String reason) {
        refusal = reason;
        return NO_TIMESTAMP;
    }
}

package dev.tidemark.spi;

import dev.tidemark.internal.text.Formatters;
import dev.tidemark.internal.text.Matches;
import dev.tidemark.internal.text.TimeText;
import java.text.ParsePosition;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.LongStream;

/** The names of the months, of the days of the week, or of AM and PM, as the running JVM has them. It is immutable. */
public final class PatternNames {
    private static final int SLOTS = 256;
    private static final long LOWER_CASE = 0x0020_0020_0020L;

    /** The longest first, since one name may start with another. */
    private final String[] names;

    private final int[] values;

    /** For a hash of a text's start, the name to try first. It is only a guess, so collisions do no harm. */
    private final byte[] guesses = new byte[SLOTS];

    /** For a name that is all start, and of ASCII letters, that start. Comparing it needs no loop. Else 0. */
    private final long[] wholeStarts;

    /** How many characters make a name's start: three, unless a name is shorter. */
    private final int startLength;

    /**
     * Looks the names up.
     *
     * @param letters a run of {@code M}, {@code L}, {@code E} or {@code a} that stands for a name in a pattern
     * @param locale a language tag
     */
    public PatternNames(String letters, String locale) {
        DateTimeFormatter formatter = Formatters.of(letters, Locale.forLanguageTag(locale));
        ChronoField field = switch (letters.charAt(0)) {
            case 'E' -> ChronoField.DAY_OF_WEEK;
            case 'a' -> ChronoField.AMPM_OF_DAY;
            default -> ChronoField.MONTH_OF_YEAR;
        };
        LocalDateTime sample = LocalDateTime.of(2000, 1, 1, 0, 0);
        names = LongStream.rangeClosed(field.range().getMinimum(), field.range().getMaximum())
                .mapToObj(value -> formatter.format(sample.with(field, value)))
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toArray(String[]::new);
        // Read back, so that a name that two values share means what it means to the formatter.
        values = Arrays.stream(names)
                .mapToInt(name -> (int)
                        formatter.parseUnresolved(name, new ParsePosition(0)).getLong(field))
                .toArray();
        startLength = Math.min(3, names[names.length - 1].length());
        wholeStarts = new long[names.length];
        for (int i = 0; i < names.length; i++) {
            String name = names[i];
            if (Arrays.stream(names, 0, i).noneMatch(longer -> TimeText.startsWith(longer, 0, name))) {
                guesses[slot(start(name, 0))] = (byte) i;
                wholeStarts[i] = name.length() == startLength && name.matches("[A-Za-z]+") ? start(name, 0) : 0;
            }
        }
    }

    /** Returns a match as {@link PatternText} does, in any letter case. January and Monday are 1, and AM is 0. */
    public long match(CharSequence text, int at) {
        if (text.length() - at < startLength) {
            return Matches.NO_MATCH;
        }
        long start = start(text, at);
        int guess = guesses[slot(start)];
        if (start == wholeStarts[guess]) {
            return Matches.match(values[guess], at + startLength);
        }
        int index = TimeText.startsWith(text, at, names[guess]) ? guess : search(text, at);
        return index < 0 ? Matches.NO_MATCH : Matches.match(values[index], at + names[index].length());
    }

    private int search(CharSequence text, int at) {
        for (int i = 0; i < names.length; i++) {
            if (TimeText.startsWith(text, at, names[i])) {
                return i;
            }
        }
        return -1;
    }

    /** Packs the first characters, with ASCII letters in lower case. */
    private long start(CharSequence text, int at) {
        long last = text.charAt(at + startLength - 1);
        long middle = text.charAt(at + (startLength >> 1));
        return (last << 32) | (middle << 16) | text.charAt(at) | LOWER_CASE;
    }

    private static int slot(long start) {
        return (int) ((start * 0x9E3779B97F4A7C15L) >>> 56);
    }
}

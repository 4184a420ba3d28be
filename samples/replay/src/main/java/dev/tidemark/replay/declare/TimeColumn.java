package dev.tidemark.replay.declare;

import dev.tidemark.replay.input.Printable;
import dev.tidemark.replay.input.Refusal;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Watches the whole time column and keeps one example of each shape of value, so that a 13th of the month on the last
 * line still settles the order of day and month. It only proposes a spelling: generated code does the reading.
 */
public final class TimeColumn {
    private static final int MOST_SHAPES = 2000;
    private static final int LONGEST = 128;

    private final String name;
    private final NumberColumn numbers;
    private final Map<String, Example> examples = new LinkedHashMap<>();
    private long filled;

    /** The first value of one shape, and how many have that shape. */
    static final class Example {
        final long line;
        final String text;
        final boolean number;
        long count;

        Example(long line, String text, boolean number) {
            this.line = line;
            this.text = text;
            this.number = number;
        }

        @Override
        public String toString() {
            return Printable.quoted(text) + " on line " + line;
        }
    }

    /** Takes the column's name, for messages. */
    public TimeColumn(String name) {
        this.name = name;
        this.numbers = new NumberColumn(name);
    }

    /** Takes a cell. */
    public void observe(long line, String text) {
        if (text.isEmpty()) {
            return;
        }
        filled++;
        String kept = text.length() > LONGEST ? text.substring(0, LONGEST) : text;
        boolean number = kept.indexOf(':') < 0 && numbers.observe(line, kept);
        String shape = shapeOf(kept);
        Example example = examples.get(shape);
        if (example == null && examples.size() < MOST_SHAPES) {
            example = new Example(line, kept, number);
            examples.put(shape, example);
        }
        if (example != null) {
            example.count++;
        }
    }

    /** Blurs digits and letters, but marks which of the first two numbers are too large for a month. */
    private static String shapeOf(String text) {
        StringBuilder shape = new StringBuilder(text.length() + 2);
        int numbers = 0;
        int value = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c >= '0' && c <= '9') {
                value = Math.min(100, value * 10 + (c - '0'));
                shape.append('9');
                continue;
            }
            if (value > 0 && numbers++ < 2 && value > 12) {
                shape.append('!');
            }
            value = 0;
            shape.append(Character.isLetter(c) ? 'a' : c);
        }
        return shape.toString();
    }

    /** Completes what the user {@code said}, or refuses with the option that is needed. */
    public TimeSpelling recognise(TimeSpelling said, @Nullable Character decimalMark, boolean fileHasDecimalPoint) {
        if (filled == 0) {
            throw new Refusal("The column " + Printable.quoted(name) + " has no values.");
        }
        if (!said.patterns().isEmpty()) {
            return said;
        }
        List<Example> commonFirst = examples.values().stream()
                .sorted(Comparator.comparingLong(example -> -example.count))
                .toList();
        if (said.unit() == null && numbers.numbers() * 2 < filled) {
            return TextTimes.recognise(commonFirst, said);
        }
        Example typical = commonFirst.stream()
                .filter(example -> example.number)
                .findFirst()
                .orElseThrow(() -> new Refusal("--unit is for numbers, but the time is " + commonFirst.get(0) + "."));
        if (said.unit() == null && NumberTimes.compactPattern(typical.text).isPresent()) {
            return NumberTimes.asCompactDate(typical, said);
        }
        NumberFormat format = numbers.format(decimalMark, fileHasDecimalPoint);
        TimeUnit unit = said.unit() == null ? NumberTimes.unitOf(typical, format) : said.unit();
        // A number counts from the epoch in every zone.
        return new TimeSpelling(format, unit, List.of(), "", "");
    }
}

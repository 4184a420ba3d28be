package dev.tidemark.replay.declare;

import dev.tidemark.replay.input.Place;
import dev.tidemark.replay.input.Printable;
import dev.tidemark.replay.input.Refusal;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Watches the whole time column and keeps one example of each shape of value, so that a 13th of the month on the last
 * line still settles the order of day and month. It only proposes a spelling: generated code does the reading.
 */
public final class TimeColumn {
    private static final int MOST_SHAPES = 4000;
    private static final int LONGEST = 128;

    private final TimeParts parts;
    private final NumberColumn numbers;
    private final Map<String, Example> examples = new LinkedHashMap<>();
    private long filled;
    private long dates;

    /** The first value of one shape, and how many have that shape. */
    static final class Example {
        final long place;
        final String text;
        final boolean number;
        long count;

        Example(long place, String text, boolean number) {
            this.place = place;
            this.text = text;
            this.number = number;
        }

        @Override
        public String toString() {
            return Place.of(text, place);
        }
    }

    /** Takes the columns that the values will come from. */
    public TimeColumn(TimeParts parts) {
        this.parts = parts;
        this.numbers = new NumberColumn(parts.name());
    }

    /** Takes a time, with its parts joined. */
    public void observe(long place, String text) {
        if (text.isEmpty()) {
            return;
        }
        filled++;
        String kept = text.length() > LONGEST ? text.substring(0, LONGEST) : text;
        boolean number = !parts.isJoined() && kept.indexOf(':') < 0 && numbers.observe(place, kept);
        dates += isDateAlone(kept, number) ? 1 : 0;
        String shape = TimeShape.of(kept);
        Example example = examples.get(shape);
        if (example == null && examples.size() < MOST_SHAPES) {
            example = new Example(place, kept, number);
            examples.put(shape, example);
        }
        if (example != null) {
            example.count++;
        }
    }

    /** Databases and spreadsheets print a date with its midnight. */
    private static boolean isDateAlone(String text, boolean number) {
        if (number) {
            return text.length() == 8;
        }
        return text.indexOf(':') < 0
                ? text.chars().filter(Character::isDigit).count() <= 8
                : text.endsWith("00:00:00") || text.endsWith(" 0:00");
    }

    static boolean namesMay(String text) {
        return text.contains("May") || text.contains("MAY");
    }

    /**
     * Completes what the user {@code said}, or refuses with the option that is needed.
     *
     * @param otherColumns a value of each column in the file, to find the other half of a time in
     * @param notes takes what the user should check
     */
    public TimeSpelling recognise(
            TimeSpelling said,
            @Nullable Character decimalMark,
            boolean fileHasDecimalPoint,
            Map<String, String> otherColumns,
            Consumer<String> notes) {
        if (filled == 0) {
            throw new Refusal("The column " + Printable.quoted(parts.name()) + " has no values.");
        }
        if (dates * 10 > filled * 9) {
            parts.noteOnTimesOfDay(otherColumns).ifPresent(notes);
        }
        List<Example> commonFirst = examples.values().stream()
                .sorted(Comparator.comparingLong(example -> -example.count))
                .toList();
        if (!said.patterns().isEmpty()) {
            boolean digits = commonFirst.stream().allMatch(example -> NumberFormat.isPlainLong(example.text))
                    && said.patterns().stream().allMatch(pattern -> pattern.matches("yyyy[MdHmsS]{1,14}"));
            return digits ? TimeSpelling.ofDigits(said.patterns(), said.zone()) : said;
        }
        boolean counts = said.unit() != null || !said.epoch().isEmpty();
        if (!counts && numbers.numbers() * 2 < filled) {
            return new TextTimes(commonFirst, said).recognise(parts, otherColumns, notes);
        }
        Example typical = commonFirst.stream()
                .filter(example -> example.number)
                .findFirst()
                .orElseThrow(() -> new Refusal((said.unit() == null ? "--epoch" : "--unit")
                        + " is for numbers, but the time is " + commonFirst.get(0) + "."));
        if (!counts && NumberTimes.compactPattern(typical.text).isPresent()) {
            return NumberTimes.asCompactDate(typical, said);
        }
        return NumberTimes.asCount(typical, numbers.format(decimalMark, fileHasDecimalPoint), said, notes);
    }
}

package dev.tidemark.internal.row;

import dev.tidemark.spi.Row;
import dev.tidemark.spi.RowFold;
import dev.tidemark.window.Aggregates;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The migration to a {@code top} of another length. It keeps the best of the stored events. */
public record TopMigration(String name, int storedLength, int length) implements RowMigration {
    private static final Pattern LINE = Pattern.compile("(top|topLong) (\\d{1,10})");
    private static final RowFold<?, ?> ANY_TOP = (RowFold<?, ?>) Aggregates.top(Integer.MAX_VALUE, event -> 0);

    /** Returns whether these are the figures of a {@code top}. */
    public static boolean isTop(List<String> figures) {
        return figures.size() == 1 && LINE.matcher(figures.get(0)).matches();
    }

    static @Nullable TopMigration between(List<String> stored, List<String> now) {
        Matcher from = LINE.matcher(String.join("\n", stored));
        Matcher to = LINE.matcher(String.join("\n", now));
        return from.matches() && to.matches() && from.group(1).equals(to.group(1))
                ? new TopMigration(to.group(1), Integer.parseInt(from.group(2)), Integer.parseInt(to.group(2)))
                : null;
    }

    /** Rebuilds the bag of a {@code top} of any length. */
    public static Row.Bag ranking(List<Object> events, long[] numbers) {
        return ANY_TOP.bag(0, events, numbers);
    }

    @Override
    public List<String> incomplete() {
        return length > storedLength ? List.of(name + " beyond place " + storedLength) : List.of();
    }

    @Override
    public List<String> storedNames() {
        return List.of();
    }

    @Override
    public int targetOfObject(int stored) {
        return stored;
    }

    @Override
    public Row.Bag bag(List<Object> values, long[] numbers) {
        return ranking(values, numbers);
    }

    @Override
    public Object apply(Object accumulator) {
        Row row = (Row) accumulator;
        if (row.isEmpty()
                || !(row.objects[0] instanceof Row.Bag best)
                || best.values().size() <= length) {
            return row;
        }
        Row.Bag shorter = ranking(best.values().subList(0, length), Arrays.copyOf(best.numbers(), 2 * length));
        return new Row(row.numbers.clone(), new Object[] {shorter});
    }
}

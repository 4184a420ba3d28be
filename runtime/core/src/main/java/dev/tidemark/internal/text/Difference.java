package dev.tidemark.internal.text;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Says how the lines that describe something now differ from those in a snapshot. */
public final class Difference {
    private static final int MOST_LINES = 20;

    private Difference() {}

    /** Returns a clause with the lines that only one side has, or with both orders if that is all that differs. */
    public static String between(List<String> stored, List<String> now) {
        List<String> gone = without(stored, now);
        List<String> added = without(now, stored);
        if (gone.isEmpty() && added.isEmpty()) {
            return "the snapshot has " + show(stored) + " where there is now " + show(now);
        }
        if (gone.isEmpty()) {
            return "the snapshot lacks " + show(added);
        }
        return "the snapshot has " + show(gone)
                + (added.isEmpty() ? ", which is gone" : " where there is now " + show(added));
    }

    private static List<String> without(List<String> lines, List<String> others) {
        List<String> left = new ArrayList<>(lines);
        Set<String> unwanted = new HashSet<>(others);
        left.removeIf(unwanted::contains);
        return left;
    }

    private static String show(List<String> lines) {
        String end = lines.size() > MOST_LINES ? ", ...)" : ")";
        return lines.stream().limit(MOST_LINES).collect(Collectors.joining(", ", "(", end));
    }
}

package dev.tidemark.internal.state;

import dev.tidemark.internal.type.Unreadable;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The lines that describe a step in a snapshot, taken apart. They are a stored format. */
public final class StepOutline {
    public static final String WITH_ORIGINS = "deviations with origins";
    public static final String WITH_PARTIAL_ROWS = "incomplete figures";

    /** It makes earlier releases refuse a snapshot, since they would miss distinct values in its partial totals. */
    public static final String WITH_LATEST_SLICES = "distinct values in their latest slice";

    public static final String DROPPED_THROUGH = "windows dropped through ";
    public static final String VALUE = "a value named ";
    public static final String STORE = "a store named ";
    public static final String OF_ACCUMULATORS = ", of accumulators";
    public static final String AGGREGATE = "the aggregate ";

    private static final Pattern LATENESS = Pattern.compile("allowed lateness of (\\d+) ms");

    /** The key and the kind of step, with its windows or its settings. */
    public final List<String> kind = new ArrayList<>();

    /** The aggregate's line, or a line for each of its figures. It is empty if the step has no aggregate. */
    public final List<String> aggregate = new ArrayList<>();

    public Lateness lateness = new Lateness(0);
    public boolean early;
    public boolean gaps;

    /** Whether gaps hold the previous value. */
    public boolean gapsHoldValues;

    public boolean withOrigins;
    public boolean withPartialRows;

    public StepOutline(List<String> lines) {
        if (lines.size() < 2) {
            throw Unreadable.damaged("a step has no kind");
        }
        // The settings of a step without windows come before its states, and its aggregate after them.
        int end = lines.size();
        while (end > 2 && !isState(lines.get(end - 1))) {
            end--;
        }
        kind.addAll(lines.subList(0, end));
        lines.subList(end, lines.size()).forEach(this::addOption);
    }

    private static boolean isState(String line) {
        return line.startsWith(VALUE) || line.startsWith(STORE);
    }

    private void addOption(String line) {
        Matcher allowed = LATENESS.matcher(line);
        if (allowed.matches()) {
            lateness = new Lateness(Long.parseLong(allowed.group(1)));
        } else if (line.startsWith(DROPPED_THROUGH)) {
            lateness = new Lateness(lateness.allowed(), Long.parseLong(line.substring(DROPPED_THROUGH.length())));
        } else if (line.startsWith("early results every ")) {
            early = true;
        } else if (line.startsWith("gaps filled with ")) {
            gaps = true;
            gapsHoldValues = line.startsWith("gaps filled with the previous value");
        } else if (line.equals(WITH_ORIGINS)) {
            withOrigins = true;
        } else if (line.equals(WITH_PARTIAL_ROWS)) {
            withPartialRows = true;
        } else if (!line.equals(WITH_LATEST_SLICES)) {
            aggregate.add(line);
        }
    }

    public boolean hasWindows() {
        return !kind.get(1).startsWith("a ");
    }

    public boolean hasSessions() {
        return kind.get(1).startsWith("sessions ");
    }

    public boolean isInOrder() {
        return !hasWindows() && kind.get(1).endsWith(" in order");
    }

    /** How one state of a step without windows is laid out. */
    public record State(boolean isStore, boolean ofAccumulators) {}

    /** Returns the states of a step without windows. A process has one value. */
    public List<State> states() {
        return kind.size() == 2 && kind.get(1).matches("a process( in order)?")
                ? List.of(new State(/* isStore= */ false, /* ofAccumulators= */ false))
                : kind.stream()
                        .filter(StepOutline::isState)
                        .map(line -> new State(line.startsWith(STORE), line.endsWith(OF_ACCUMULATORS)))
                        .toList();
    }
}

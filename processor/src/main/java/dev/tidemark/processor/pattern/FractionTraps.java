package dev.tidemark.processor.pattern;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds fractions that {@code DateTimeFormatter} accepts, but does not read as they were meant. */
final class FractionTraps {
    private static final int NANO_DIGITS = 9;
    private static final Pattern SECTIONS = Pattern.compile("\\[('?[.,:]'?)S+](?:\\[\\1S+])+");
    private static final Pattern CONTINUED = Pattern.compile("S(?:\\[|]\\[)S");
    private static final Pattern RUN = Pattern.compile("S+");

    private FractionTraps() {}

    /** Returns the cause and the fix of each, worded to go on after the pattern. */
    static List<String> of(TimePattern pattern) {
        List<String> traps = new ArrayList<>();
        for (Part.Letters run : pattern.letters("n")) {
            if (run.count() < NANO_DIGITS) {
                String fixed = pattern.with(Map.of(run, run.count() == 1 ? "S{1,9}" : run.as('S')));
                traps.add("uses n, which counts nanoseconds, so it reads .25 as 25 ns; write " + JavaText.quote(fixed));
            }
        }
        for (Part.Letters run : pattern.letters("F")) {
            if (pattern.text().startsWith("s.", run.index() - 2)) {
                traps.add("uses F, a day of the week in its month, for the fraction of a second; write "
                        + JavaText.quote(withOptionalPoint(pattern.with(Map.of(run, "S{1,9}")))));
            }
        }
        Matcher sections = SECTIONS.matcher(pattern.text());
        if (sections.find() && hasShorterFirst(sections.group())) {
            traps.add(
                    "has a short fraction before a longer one, whose first digits it takes, so that the text is invalid; write "
                            + JavaText.quote(sections.replaceFirst("[$1S{1,9}]")));
        }
        if (CONTINUED.matcher(pattern.text()).find()) {
            traps.add(
                    "goes on with a fraction in a section, which reads as a second fraction that must equal the first;"
                            + " write S{1,9} for one to nine digits");
        }
        return traps;
    }

    /** Like F in .NET, which prints no point for a whole second. */
    static String withOptionalPoint(String pattern) {
        return pattern.replace("s.S{1,9}", "s[.S{1,9}]");
    }

    private static boolean hasShorterFirst(String sections) {
        List<String> runs =
                RUN.matcher(sections).results().map(MatchResult::group).toList();
        for (int i = 1; i < runs.size(); i++) {
            if (runs.get(i - 1).length() < runs.get(i).length()) {
                return true;
            }
        }
        return false;
    }
}

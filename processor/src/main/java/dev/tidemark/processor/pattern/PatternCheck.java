package dev.tidemark.processor.pattern;

import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds the mistakes in a pattern: letters taken for others, and fields without which a text names no instant. */
final class PatternCheck {
    private static final String HOURS = "HkhK";
    private static final String MINUTE_FOR_MONTH = "uses m, the minute, for the month";

    private final TimePattern pattern;

    /** Slips have one likely fix. Each message shows the pattern with all of them fixed. */
    private final Set<String> slips = new LinkedHashSet<>();

    private final Map<Part.Letters, String> fixes = new HashMap<>();
    private final Set<String> mistakes = new LinkedHashSet<>();

    private PatternCheck(TimePattern pattern) {
        this.pattern = pattern;
    }

    static List<String> of(TimePattern pattern, Locale locale) {
        Optional<String> foreign = ForeignLayouts.mistake(pattern);
        if (foreign.isPresent()) {
            return List.of(foreign.get());
        }
        PatternCheck check = new PatternCheck(pattern);
        pattern.letters().forEach(check::checkSpelling);
        // A stray word is full of letters that mean something, and would set off all other checks.
        if (check.mistakes.isEmpty()) {
            check.checkDateLetters();
            check.checkTimeLetters();
            check.checkFields();
        }
        List<String> all = new ArrayList<>();
        String fixed = JavaText.quote(
                pattern.has("F")
                        ? FractionTraps.withOptionalPoint(pattern.with(check.fixes))
                        : pattern.with(check.fixes));
        check.slips.forEach(cause -> all.add(cause + "; write " + fixed));
        all.addAll(check.mistakes);
        return all.isEmpty() ? RoundTrip.failure(pattern, locale).stream().toList() : all;
    }

    private void checkSpelling(Part.Letters run) {
        if (run.most() > 0 || isValid(run.text())) {
            return;
        }
        if (run.letter() == 'T' && run.count() == 1) {
            slip(run, "'T'", "has a T that is not in quotes");
        } else if (run.letter() == 's'
                && run.count() <= 9
                && pattern.letters("s").size() > 1) {
            slip(run, run.as('S'), "uses s, the second, for its fraction");
        } else if (run.letter() == 'f' && run.count() <= 9) {
            slip(run, run.as('S'), "uses f for the fraction of a second");
        } else if (run.letter() == 'F' && follows(run, "s")) {
            slip(run, "S{1,9}", "uses F for the fraction of a second");
        } else if (run.letter() == 'a' || (run.letter() == 't' && run.count() == 2)) {
            slip(run, "a", "uses " + run.text() + " for AM or PM");
        } else if (run.letter() == 'm' && run.count() <= 4 && !pattern.has("ML")) {
            slip(run, run.as('M'), MINUTE_FOR_MONTH);
        } else if (run.letter() == 'd' && run.count() <= 4) {
            slip(run, run.as('E'), "uses " + run.text() + " for the name of a day");
        } else if (isValid(String.valueOf(run.letter())) || run.letter() == 'V') {
            mistakes.add("has " + run.text() + ", but " + run.letter() + " is written " + validCounts(run.letter()));
        } else {
            mistakes.add("has the unknown letter " + run.letter() + "; put text in single quotes, as in 'at'");
        }
    }

    private void checkDateLetters() {
        if (!pattern.has("w")) {
            pattern.letters("Y").forEach(run -> slip(run, run.as('y'), "uses the week-based year"));
        }
        // A month right after the hour is itself a slip, for the minute.
        if (pattern.has("dD")
                && pattern.letters("ML").stream().allMatch(run -> run.count() <= 2 && follows(run, HOURS))) {
            pattern.letters("m").stream()
                    .filter(run -> !follows(run, HOURS))
                    .findFirst()
                    .ifPresent(run -> slip(run, run.as('M'), MINUTE_FOR_MONTH));
        }
        if (!pattern.has("d") && hasOnceFixed("ML")) {
            pattern.letters("D")
                    .forEach(run ->
                            slip(run, run.count() == 1 ? "d" : "dd", "uses D, the day of the year, beside a month"));
        }
    }

    private void checkTimeLetters() {
        if (pattern.has("hK") && !hasOnceFixed("aB")) {
            pattern.letters("A").forEach(run -> slip(run, "a", "uses " + run.text() + " for AM or PM"));
        }
        if (!hasOnceFixed("aB")) {
            for (Part.Letters run : pattern.letters("hK")) {
                if (run.letter() == 'K' && pattern.has("H") && follows(run, "msSfF")) {
                    slip(run, "XXX", "uses K for the offset");
                    continue;
                }
                slip(
                        run,
                        run.as('H'),
                        "uses " + run.letter() + ", the hour of a 12-hour clock, with no a for AM or PM");
            }
        }
        if (!hasOnceFixed("m")
                && pattern.letters("ML").size() + pattern.letters("m").size() > 1) {
            pattern.letters("M").stream()
                    .filter(run -> run.count() <= 2 && follows(run, HOURS))
                    .forEach(run -> slip(run, run.as('m'), "uses M, the month, for the minute"));
        }
        if (!pattern.has("s")) {
            pattern.letters("S").stream()
                    .filter(run -> run.count() == 2 && follows(run, "mM"))
                    .forEach(run -> slip(run, "ss", "uses S, the fraction of a second, for the second"));
        }
    }

    private void checkFields() {
        if (!hasOnceFixed("yuYg")) {
            mistakes.add("has no year, so a text names no instant; add yyyy, or work the year out in a method that has"
                    + " @EventTime");
        } else if (!hasOnceFixed("DwQqg")) {
            require("ML", "has no month; add MM");
            require("dWF", "has no day of the month; add dd");
        }
        if (hasOnceFixed("maB")) {
            require(HOURS + "AN", "has a part of a time of day but no hour; add HH");
        }
        if (hasOnceFixed("s")) {
            require("mAN", "has seconds but no minutes; add mm");
        }
        if (hasOnceFixed("Sn")) {
            require("sAN", "has a fraction but no seconds; add ss");
        }
    }

    private void require(String anyOf, String mistake) {
        if (!hasOnceFixed(anyOf)) {
            mistakes.add(mistake);
        }
    }

    private void slip(Part.Letters run, String fix, String cause) {
        slips.add(cause);
        fixes.put(run, fix);
    }

    private boolean hasOnceFixed(String anyOf) {
        return pattern.letters().stream()
                .anyMatch(
                        run -> anyOf.indexOf(fixes.getOrDefault(run, run.text()).charAt(0)) >= 0);
    }

    private boolean follows(Part.Letters run, String anyOf) {
        List<Part.Letters> runs = pattern.letters();
        int index = runs.indexOf(run);
        return index > 0 && runs.get(index - 1).isOneOf(anyOf);
    }

    private static String validCounts(char letter) {
        List<String> valid = new ArrayList<>();
        for (String run = String.valueOf(letter); run.length() <= 19; run += letter) {
            if (isValid(run)) {
                valid.add(run);
            }
        }
        return valid.size() > 3 ? "at most " + valid.get(valid.size() - 1) : String.join(" or ", valid);
    }

    private static boolean isValid(String letters) {
        try {
            DateTimeFormatter unused = DateTimeFormatter.ofPattern(letters, Locale.ROOT);
            return true;
        } catch (IllegalArgumentException e) {
            return false;
        }
    }
}

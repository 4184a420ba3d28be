package dev.tidemark.processor.pattern;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Says which step reads each part of a pattern, and so which patterns can be compiled. */
final class Steps {
    private static final int MAX_INT_DIGITS = 9;

    private Steps() {}

    static Optional<String> obstacle(TimePattern pattern) {
        for (Part.Letters run : pattern.letters()) {
            if (read(run).isEmpty() || (run.padding() > 0 && !standsAlone(run, pattern.parts()))) {
                return Optional.of("p".repeat(run.padding()) + run.text());
            }
        }
        // These say the same thing twice, and would have to be checked against each other.
        for (String pair : List.of("DM", "DL", "Dd", "Ha", "ka", "Hk", "Hh", "HK", "kh", "kK", "hK")) {
            if (pattern.has(pair.substring(0, 1)) && pattern.has(pair.substring(1))) {
                return Optional.of(pair.charAt(0) + " beside " + pair.charAt(1));
            }
        }
        return Optional.empty();
    }

    /** Returns the steps of a pattern that has no {@link #obstacle}. */
    static List<Step> of(List<Part> parts) {
        List<Step> steps = new ArrayList<>();
        for (Part part : parts) {
            if (part instanceof Part.Letters run) {
                steps.add(read(run).orElseThrow());
            } else if (part instanceof Part.Section section) {
                steps.add(new Step.Attempt(of(section.parts())));
            } else if (part instanceof Part.Literal literal) {
                steps.add(new Step.Expect(literal.text()));
            }
        }
        for (int i = 0; i < steps.size(); i++) {
            if (steps.get(i) instanceof Step.Count count) {
                int reserved = reserved(steps.subList(i + 1, steps.size()));
                steps.set(i, new Step.Count(count.field(), count.letters(), reserved));
            }
        }
        return List.copyOf(steps);
    }

    /** This is DateTimeFormatter's "adjacent value parsing", which a second variable width in the row switches off. */
    private static int reserved(List<Step> following) {
        int reserved = 0;
        for (Step step : following) {
            if (!(step instanceof Step.Digits digits)) {
                return step instanceof Step.Count ? 0 : reserved;
            }
            reserved += digits.width();
        }
        return reserved;
    }

    /** Inside a section, or right after other letters, padding has rules of its own. */
    private static boolean standsAlone(Part.Letters run, List<Part> parts) {
        int index = parts.indexOf(run);
        return index == 0 || (index > 0 && !(parts.get(index - 1) instanceof Part.Letters));
    }

    private static Optional<Step> read(Part.Letters run) {
        int count = run.count();
        if (run.padding() > 0 && (count > 1 || !run.isOneOf("MLdHkhKms") || run.padding() > MAX_INT_DIGITS)) {
            return Optional.empty();
        }
        return Optional.ofNullable(
                switch (run.letter()) {
                    case 'y', 'u' ->
                        count == 2
                                ? new Step.Digits(Field.YEAR, 2, false, 1, 2000)
                                : count <= MAX_INT_DIGITS ? new Step.Count(Field.YEAR, count, 0) : null;
                    case 'M', 'L' -> count <= 2 ? number(Field.MONTH, run) : new Step.Name(Field.MONTH, run.text());
                    case 'd' -> number(Field.DAY, run);
                    case 'D' -> count == 2 ? null : number(Field.DAY_OF_YEAR, run);
                    case 'E' -> new Step.Name(Field.DAY_OF_WEEK, "E".repeat(Math.max(count, 3)));
                    case 'a' -> new Step.Name(Field.AM_PM, "a");
                    case 'H', 'k', 'h', 'K' -> number(Field.HOUR, run);
                    case 'm' -> number(Field.MINUTE, run);
                    case 's' -> number(Field.SECOND, run);
                    case 'S' ->
                        run.most() > count
                                ? new Step.Fraction(count, run.most())
                                : new Step.Digits(Field.NANOS, count, false, (int) Math.pow(10, 9 - count), 0);
                    case 'X', 'x' -> new Step.Offset(count, run.letter() == 'X');
                    case 'Z' -> count == 4 ? null : new Step.Offset(count == 5 ? 5 : 2, count == 5);
                    default -> null;
                });
    }

    private static Step number(Field field, Part.Letters run) {
        if (run.padding() > 0) {
            return new Step.Digits(field, run.padding(), true, 1, 0);
        }
        return run.count() == 1 ? new Step.Count(field, 1, 0) : new Step.Digits(field, run.count(), false, 1, 0);
    }
}

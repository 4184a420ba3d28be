package dev.tidemark.replay.declare;

import dev.tidemark.replay.declare.TimeColumn.Example;
import dev.tidemark.replay.input.Refusal;
import dev.tidemark.spi.IsoParser;
import dev.tidemark.spi.ZoneOffsets;
import dev.tidemark.time.TimestampAssigner;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;

/** Recognises times that are text: ISO 8601 if most are, and else by the patterns that the examples suggest. */
final class TextTimes {
    private static final int MOST_PATTERNS = 12;

    private TextTimes() {}

    static TimeSpelling recognise(List<Example> commonFirst, TimeSpelling said) {
        Locale locale = Locale.forLanguageTag(said.locale().isEmpty() ? "en" : said.locale());
        Map<Example, PatternGuess> guesses = new LinkedHashMap<>();
        commonFirst.forEach(example -> PatternGuess.of(example.text, locale).ifPresent(it -> guesses.put(example, it)));
        IsoParser inAnyZone = new IsoParser(ZoneOffsets.of("Z"));
        List<Example> iso = commonFirst.stream().filter(readBy(inAnyZone)).toList();
        List<Example> others =
                guesses.keySet().stream().filter(readBy(inAnyZone).negate()).toList();
        if (iso.isEmpty() && others.isEmpty()) {
            throw new Refusal("The time " + commonFirst.get(0) + " is in no form that the tool recognises. Give"
                    + " --pattern in the syntax of DateTimeFormatter, such as --pattern \"dd.MM.yyyy HH:mm:ss\".");
        }
        if (rows(iso) >= rows(others) && !iso.isEmpty() && !isPaddingAlone(iso, others, guesses)) {
            return new TimeSpelling(null, null, List.of(), zone(iso, readBy(new IsoParser(null)), said), "");
        }
        List<String> patterns = patterns(guesses);
        String zone = zone(List.copyOf(guesses.keySet()), example -> hasOffset(guesses, example), said);
        return new TimeSpelling(null, null, patterns, zone, said.locale());
    }

    /** In a file that writes 9:05, the rows from ten o'clock on only look like ISO 8601. */
    private static boolean isPaddingAlone(List<Example> iso, List<Example> others, Map<Example, PatternGuess> guesses) {
        List<String> ofIso = iso.stream()
                .map(guesses::get)
                .map(guess -> guess == null ? "" : guess.unpadded())
                .toList();
        return !ofIso.contains("")
                && others.stream()
                        .filter(example -> example.text.matches(".*(?<![\\d.])\\d[-:T ].*"))
                        .map(guesses::get)
                        .anyMatch(guess -> guess != null && ofIso.contains(guess.unpadded()));
    }

    private static boolean hasOffset(Map<Example, PatternGuess> guesses, Example example) {
        PatternGuess guess = guesses.get(example);
        return guess != null && guess.hasOffset();
    }

    private static Predicate<Example> readBy(IsoParser parser) {
        return example -> parser.parse(example.text) != TimestampAssigner.NO_TIMESTAMP;
    }

    private static long rows(List<Example> examples) {
        return examples.stream().mapToLong(example -> example.count).sum();
    }

    /** A few times with no offset among many that have one are bad rows, and are shown as such. */
    private static String zone(List<Example> examples, Predicate<Example> hasOffset, TimeSpelling said) {
        List<Example> local = examples.stream().filter(hasOffset.negate()).toList();
        if (said.zone().isEmpty() && rows(local) * 10 > rows(examples)) {
            throw needsZone(local.get(0));
        }
        return local.isEmpty() ? "" : said.zone();
    }

    static Refusal needsZone(Example example) {
        return new Refusal("The time " + example + " has no offset. Give the zone that it was written in, such as"
                + " --zone UTC or --zone Europe/Berlin.");
    }

    private static List<String> patterns(Map<Example, PatternGuess> guesses) {
        boolean dayFirst = isDayFirst(guesses);
        Map<String, String> byUnpadded = new LinkedHashMap<>();
        for (PatternGuess open : guesses.values()) {
            PatternGuess guess = open.ordered(dayFirst);
            byUnpadded.merge(guess.unpadded(), guess.pattern(), (a, b) -> a.equals(b) ? a : guess.unpadded());
        }
        return byUnpadded.values().stream().limit(MOST_PATTERNS).toList();
    }

    private static boolean isDayFirst(Map<Example, PatternGuess> guesses) {
        Map<PatternGuess.Order, List<Map.Entry<Example, PatternGuess>>> byOrder = new LinkedHashMap<>();
        guesses.entrySet()
                .forEach(entry -> byOrder.computeIfAbsent(entry.getValue().order(), unused -> new ArrayList<>())
                        .add(entry));
        byOrder.remove(PatternGuess.Order.FIXED);
        boolean dayFirst = byOrder.containsKey(PatternGuess.Order.DAY_FIRST);
        if (byOrder.isEmpty() || dayFirst != byOrder.containsKey(PatternGuess.Order.MONTH_FIRST)) {
            return dayFirst;
        }
        var open = byOrder.values().iterator().next().get(0);
        List<String> choices = new ArrayList<>();
        for (boolean first : new boolean[] {true, false}) {
            PatternGuess guess = open.getValue().ordered(first);
            boolean padded = guesses.values().stream()
                    .allMatch(other -> other.ordered(first).pattern().equals(guess.pattern()));
            choices.add("--pattern \"" + (padded ? guess.pattern() : guess.unpadded()) + "\"");
        }
        throw new Refusal("In the time " + open.getKey() + ", the day or the month may come first, and the other rows"
                + " do not settle it.\nGive " + String.join(" or ", choices)
                + (open.getValue().hasOffset() ? "." : ", with --zone."));
    }
}

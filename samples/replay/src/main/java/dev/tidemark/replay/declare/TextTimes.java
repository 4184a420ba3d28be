package dev.tidemark.replay.declare;

import dev.tidemark.replay.declare.TimeColumn.Example;
import dev.tidemark.replay.input.Printable;
import dev.tidemark.replay.input.Refusal;
import dev.tidemark.spi.IsoParser;
import dev.tidemark.spi.ZoneOffsets;
import dev.tidemark.time.TimestampAssigner;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Recognises times that are text: ISO 8601 if most are, and else by the patterns that the examples suggest. */
final class TextTimes {
    private final List<Example> commonFirst;
    private final TimeSpelling said;
    private final Locale locale;
    private final Map<Example, PatternGuess> guesses = new LinkedHashMap<>();

    TextTimes(List<Example> commonFirst, TimeSpelling said) {
        this.commonFirst = commonFirst;
        this.said = said;
        locale = Locale.forLanguageTag(said.locale().isEmpty() ? "en" : said.locale());
        for (Example example : commonFirst) {
            PatternGuess.of(example.text, locale).ifPresent(guess -> guesses.put(example, guess));
        }
    }

    TimeSpelling recognise(TimeParts parts, Map<String, String> otherColumns, Consumer<String> notes) {
        Predicate<Example> isIso = readBy(new IsoParser(ZoneOffsets.of("Z")));
        List<Example> iso = commonFirst.stream().filter(isIso).toList();
        List<Example> others = guesses.keySet().stream().filter(isIso.negate()).toList();
        if (iso.isEmpty() && others.isEmpty()) {
            throw unrecognised(parts, otherColumns);
        }
        // ISO 8601 would take a date whose time of day is missing for midnight, where a pattern refuses it.
        boolean needsPattern = parts.isJoined() && guesses.keySet().containsAll(iso);
        if (rows(iso) >= rows(others) && !needsPattern && !isPaddingAlone(iso, others)) {
            List<Example> local =
                    iso.stream().filter(readBy(new IsoParser(null)).negate()).toList();
            requireZone(local, iso);
            return TimeSpelling.ofText(List.of(), local.isEmpty() ? "" : said.zone(), "");
        }
        return byPatterns(notes);
    }

    private TimeSpelling byPatterns(Consumer<String> notes) {
        List<Example> local = guesses.entrySet().stream()
                .filter(entry -> !entry.getValue().isAbsolute())
                .map(Map.Entry::getKey)
                .toList();
        if (said.zone().isEmpty() && !areMany(local, guesses.keySet())) {
            local.forEach(guesses::remove);
        }
        boolean absolute = guesses.values().stream().allMatch(PatternGuess::isAbsolute);
        List<String> patterns =
                PatternChoice.patterns(guesses, !absolute && said.zone().isEmpty());
        if (!absolute) {
            requireZone(local, guesses.keySet());
            noteForeignName(notes);
        }
        if (guesses.keySet().stream().allMatch(example -> TimeColumn.namesMay(example.text))
                && patterns.get(0).contains("MMM")) {
            notes.accept("The only month is May, which does not show whether names are short. If June is written in"
                    + " full, change MMM to MMMM.");
        }
        boolean named = guesses.values().stream().anyMatch(guess -> !guess.hasOffset() && guess.isUtcByName());
        String zone = absolute ? (named ? "UTC" : "") : said.zone();
        return TimeSpelling.ofText(patterns, zone, said.locale());
    }

    private Refusal unrecognised(TimeParts parts, Map<String, String> otherColumns) {
        Example example = commonFirst.get(0);
        if (TimeParts.isTimeOfDay(example.text)) {
            return new Refusal(
                    "The time " + example + " is a time of day with no date.\n" + parts.howToAddTheDate(otherColumns));
        }
        if (PatternGuess.of(example.text + " 2000", locale).isPresent()) {
            return new Refusal("The time " + example + " has no year. Give the one that it was written in, such as"
                    + " --year 2024.");
        }
        return new Refusal("The time " + example + " is in no form that the tool recognises. Give"
                + " --pattern in the syntax of DateTimeFormatter, such as --pattern \"dd.MM.yyyy HH:mm:ss\".");
    }

    /** In a file that writes 9:05, the rows from ten o'clock on only look like ISO 8601. */
    private boolean isPaddingAlone(List<Example> iso, List<Example> others) {
        List<String> ofIso = iso.stream().map(this::templateOf).toList();
        return !ofIso.contains("")
                && others.stream()
                        .filter(example -> example.text.matches(".*(?<![\\d.])\\d[-:T ].*"))
                        .anyMatch(example -> ofIso.contains(templateOf(example)));
    }

    private String templateOf(Example example) {
        PatternGuess guess = guesses.get(example);
        return guess == null ? "" : guess.template() + guess.letters();
    }

    private static Predicate<Example> readBy(IsoParser parser) {
        return example -> parser.parse(example.text) != TimestampAssigner.NO_TIMESTAMP;
    }

    private static long rows(Collection<Example> examples) {
        return examples.stream().mapToLong(example -> example.count).sum();
    }

    /** A few times with no offset among many that have one are bad rows, and are shown as such. */
    private static boolean areMany(List<Example> local, Collection<Example> all) {
        return rows(local) * 10 > rows(all);
    }

    private void requireZone(List<Example> local, Collection<Example> all) {
        if (!said.zone().isEmpty() || !areMany(local, all)) {
            return;
        }
        PatternGuess guess = guesses.get(local.get(0));
        if (guess == null || guess.zoneName().isEmpty()) {
            throw needsZone(local.get(0));
        }
        throw new Refusal("In the time " + local.get(0) + ", " + guess.zoneName() + " may stand for several zones. Give"
                + " the region that it was written in, such as --zone America/Chicago or --zone Asia/Shanghai.");
    }

    static Refusal needsZone(Example example) {
        return new Refusal("The time " + example + " has no offset. Give the zone that it was written in, such as"
                + " --zone UTC or --zone Europe/Berlin.");
    }

    private void noteForeignName(Consumer<String> notes) {
        TimeZone zone = TimeZone.getTimeZone(said.zone());
        guesses.values().stream()
                .filter(guess -> !guess.isAbsolute() && !guess.zoneName().isEmpty())
                .map(PatternGuess::zoneName)
                .filter(name -> Stream.of(false, true)
                        .noneMatch(summer -> name.equals(zone.getDisplayName(summer, TimeZone.SHORT, Locale.ENGLISH))))
                .findFirst()
                .ifPresent(name -> notes.accept(name + " is no name of " + Printable.of(said.zone())
                        + ". If it stands for several zones, as CST does, its times are invalid. Check --zone."));
    }
}

package dev.tidemark.processor.pattern;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;

import dev.tidemark.processor.time.TimeFormat;
import dev.tidemark.processor.time.TimeType;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import javax.tools.Diagnostic;

/** A random declaration that the processor accepts, with texts for it and java.time's reading of them. */
record RandomPattern(String pattern, Optional<String> zone, Optional<String> locale) {
    private static final List<String> ZONES =
            ZoneId.getAvailableZoneIds().stream().sorted().toList();
    private static final Pattern INNERMOST_SECTION = Pattern.compile("\\[([^\\[\\]]*)]");

    static RandomPattern next(Random random) {
        while (true) {
            String text = text(random);
            if (text.contains("SS{")) {
                continue;
            }
            TimePattern parsed = TimePattern.parse(text);
            boolean zoned = !parsed.mayHaveOffset() || (!parsed.alwaysHasOffset() && random.nextBoolean());
            RandomPattern candidate = new RandomPattern(
                    text,
                    Optional.of(ZONES.get(random.nextInt(ZONES.size()))).filter(id -> zoned),
                    Optional.of(pick(random, "en en en de fr tr ru ja pl el cs vi"))
                            .filter(tag -> parsed.usesLocale()));
            TimeFormat format = new TimeFormat(
                    TimeType.TEXT, Optional.empty(), List.of(text), candidate.zone, candidate.locale, Optional.empty());
            if (format.check().stream().noneMatch(finding -> finding.kind() == Diagnostic.Kind.ERROR)) {
                return candidate;
            }
        }
    }

    String declaration() {
        return "String pattern = \"" + pattern + "\""
                + zone.map(id -> ", zone = \"" + id + "\"").orElse("")
                + locale.map(tag -> ", locale = \"" + tag + "\"").orElse("");
    }

    /** Prints a time, often one near a change of the zone's offset, and leaves some sections out. */
    String print(Random random) {
        String chosen = pattern;
        while (chosen.contains("[")) {
            chosen = INNERMOST_SECTION.matcher(chosen).replaceAll(section -> random.nextInt(3) == 0 ? "<>" : "<$1>");
        }
        long span = random.nextInt(8) == 0 ? 500_000_000_000L : 4_000_000_000L;
        Instant instant = Instant.ofEpochSecond(random.nextLong(-span / 2, span), random.nextInt(1_000_000_000));
        ZoneId id = ZoneId.of(zone.orElse("Asia/Kathmandu"));
        ZonedDateTime time = instant.atZone(id);
        ZoneOffsetTransition change = id.getRules().nextTransition(instant);
        if (change != null && random.nextBoolean()) {
            time = change.getDateTimeBefore()
                    .plusMinutes(random.nextInt(-90, 90))
                    .atZone(change.getOffsetBefore());
        } else if (random.nextInt(4) == 0) {
            time = instant.atZone(
                    ZoneOffset.ofTotalSeconds(random.nextInt(-3, 4) * (random.nextBoolean() ? 1800 : 20)));
        }
        return formatter(chosen.replace('<', '[').replace('>', ']')).format(time);
    }

    DateTimeFormatter formatter(String letters) {
        DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
        String rest = letters.replace('y', 'u');
        for (int at = rest.indexOf("S{"); at >= 0; at = rest.indexOf("S{")) {
            builder.appendPattern(rest.substring(0, at))
                    .appendFraction(
                            ChronoField.NANO_OF_SECOND, rest.charAt(at + 2) - '0', rest.charAt(at + 4) - '0', false);
            rest = rest.substring(at + "S{1,9}".length());
        }
        return builder.appendPattern(rest)
                .toFormatter(Locale.forLanguageTag(locale.orElse("en")))
                .withResolverStyle(ResolverStyle.STRICT);
    }

    long expected(DateTimeFormatter formatter, String text) {
        try {
            TemporalAccessor fields = formatter.parse(text);
            ZoneId where = Optional.<ZoneId>ofNullable(fields.query(TemporalQueries.offset()))
                    .or(() -> Optional.ofNullable(fields.query(TemporalQueries.zoneId())))
                    .or(() -> zone.map(ZoneId::of))
                    .orElseThrow(() -> new DateTimeException("no zone"));
            LocalDate date = LocalDate.from(fields);
            boolean hasTime =
                    Arrays.stream(ChronoField.values()).anyMatch(f -> f.isTimeBased() && fields.isSupported(f));
            ZonedDateTime time = hasTime ? date.atTime(LocalTime.from(fields)).atZone(where) : date.atStartOfDay(where);
            return text.length() > 128 ? NO_TIMESTAMP : time.toInstant().toEpochMilli();
        } catch (DateTimeException | ArithmeticException e) {
            return NO_TIMESTAMP;
        }
    }

    private static String text(Random random) {
        List<String> runs = new ArrayList<>(List.of(pick(random, "yyyy yyyy yyyy uuuu yy y yyy yyyyy")));
        runs.addAll(
                random.nextInt(8) == 0
                        ? List.of(pick(random, "D DDD DDD DD"))
                        : List.of(pick(random, "MM MM M MMM MMMM LLL LLLL LL"), pick(random, "dd dd dd d d ppd")));
        Collections.shuffle(runs, random);
        if (random.nextInt(4) == 0) {
            runs.add(0, pick(random, "E EEE EEEE"));
        }
        int date = runs.size();
        String hour = pick(random, "HH HH HH H kk k hh h KK K");
        List<String> time = List.of(hour, pick(random, "mm mm m"), pick(random, "ss ss s"), fraction(random));
        runs.addAll(time.subList(0, Math.min(4, random.nextInt(6))));
        if (runs.size() > date && hour.matches("[hK]+")) {
            runs.add(random.nextInt(date, runs.size() + 1), "a");
        }
        if (random.nextInt(5) < 2) {
            runs.add(pick(random, "X XX XXX XXXX XXXXX x xx xxx xxxx xxxxx Z ZZZ ZZZZZ VV"));
        }
        while (random.nextInt(4) == 0) {
            String again =
                    random.nextBoolean() ? runs.get(random.nextInt(runs.size())) : pick(random, "SSS X M d G QQ");
            runs.add(random.nextInt(runs.size() + 1), again);
        }
        return join(runs, random);
    }

    private static String fraction(Random random) {
        int fewest = 1 + random.nextInt(9);
        return random.nextBoolean() ? "S".repeat(fewest) : "S{" + fewest + "," + random.nextInt(fewest, 10) + "}";
    }

    private static String join(List<String> runs, Random random) {
        boolean sections = random.nextBoolean();
        boolean tight = random.nextInt(4) == 0;
        StringBuilder text = new StringBuilder();
        int open = 0;
        for (int i = 0; i < runs.size(); i++) {
            if (sections && random.nextInt(i < 3 ? 12 : 3) == 0) {
                text.append('[');
                open++;
            }
            if (i > 0 && random.nextInt(10) >= (tight ? 8 : 1)) {
                text.append(pick(random, "- - : : / . , _ _ ,_ 'T' 'at' 'ski' + 0 年 é ''")
                        .replace('_', ' '));
            }
            text.append(runs.get(i));
            for (; open > 0 && (i == runs.size() - 1 || random.nextBoolean()); open--) {
                text.append(']');
            }
        }
        return text.toString();
    }

    private static String pick(Random random, String choices) {
        String[] all = choices.split(" ", -1);
        return all[random.nextInt(all.length)];
    }
}

package dev.tidemark.internal.text;

import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@code z} as a full or a translated name of one zone, which stands for that zone's standard or summer offset.
 * {@code DateTimeFormatter} takes a name for a region instead, and for any one of those that share it. It is immutable.
 */
public final class ZoneNames {
    private static final Duration YEAR = Duration.ofDays(366);

    private final ZoneId zone;
    private final ZoneRules rules;
    private final Set<String> standard;
    private final Set<String> summer;
    private final List<String> names = new ArrayList<>();
    private final DateTimeFormatter formatter;

    public ZoneNames(ZoneId zone, String pattern, Locale locale) {
        this.zone = zone;
        this.rules = zone.getRules();
        this.standard = names(zone, /* summer= */ false, locale);
        this.summer = names(zone, /* summer= */ true, locale);
        names.addAll(standard);
        names.addAll(summer);
        Map<Long, String> byIndex = new HashMap<>();
        names.forEach(name -> byIndex.put((long) byIndex.size(), name));
        // Where the tz database has no abbreviation, as for Dubai, servers print the offset in its place: +04.
        formatter = Formatters.of(
                pattern,
                locale,
                (builder, letters) -> builder.optionalStart()
                        .appendText(NameField.ZONE_NAME, byIndex)
                        .optionalEnd()
                        .appendPattern("[x]"));
    }

    /** Returns the formatter of the pattern that takes only this zone's names. */
    public DateTimeFormatter formatter() {
        return formatter;
    }

    /** Tells whether the text has one of the names where the pattern has {@code z}. */
    public boolean isNamedIn(CharSequence text) {
        try {
            TemporalAccessor fields = formatter.parseUnresolved(text, new ParsePosition(0));
            return fields != null
                    && (fields.isSupported(NameField.ZONE_NAME) || fields.isSupported(ChronoField.OFFSET_SECONDS));
        } catch (DateTimeException | IndexOutOfBoundsException e) {
            return false;
        }
    }

    /**
     * Returns the offset that the name in a result of {@link #formatter} stands for. It is null if there is no name, or
     * if it is one for summer time and the zone had none within a year.
     */
    public @Nullable ZoneOffset offset(TemporalAccessor fields, LocalDateTime time) {
        if (!fields.isSupported(NameField.ZONE_NAME)) {
            return null;
        }
        String name = names.get((int) fields.getLong(NameField.ZONE_NAME));
        for (ZoneOffset offset : rules.getValidOffsets(time)) {
            if ((rules.isDaylightSavings(time.toInstant(offset)) ? summer : standard).contains(name)) {
                return offset;
            }
        }
        Instant near = time.atZone(zone).toInstant();
        if (standard.contains(name)) {
            // The JDK counts Windhoek's only offset since 2017 as summer time.
            boolean changes = isNear(rules.previousTransition(near), near) || isNear(rules.nextTransition(near), near);
            return changes ? rules.getStandardOffset(near) : rules.getOffset(near);
        }
        ZoneOffset last = summerOffset(rules.previousTransition(near.plusSeconds(1)), near);
        return last != null ? last : summerOffset(rules.nextTransition(near), near);
    }

    private @Nullable ZoneOffset summerOffset(@Nullable ZoneOffsetTransition change, Instant near) {
        if (change == null || !isNear(change, near)) {
            return null;
        }
        if (rules.isDaylightSavings(change.getInstant())) {
            return change.getOffsetAfter();
        }
        return rules.isDaylightSavings(change.getInstant().minusSeconds(1)) ? change.getOffsetBefore() : null;
    }

    private static boolean isNear(@Nullable ZoneOffsetTransition change, Instant near) {
        return change != null
                && Duration.between(change.getInstant(), near).abs().compareTo(YEAR) <= 0;
    }

    /** English abbreviations are left to {@link ZoneAbbreviations}. */
    private static Set<String> names(ZoneId zone, boolean summer, Locale locale) {
        TimeZone named = TimeZone.getTimeZone(zone);
        Set<String> names = new LinkedHashSet<>(List.of(named.getDisplayName(summer, TimeZone.LONG, locale)));
        if (!locale.getLanguage().equals("en")) {
            names.add(named.getDisplayName(summer, TimeZone.SHORT, locale));
        }
        // The JDK spells out today's offset where it has no name.
        names.removeIf(name -> name.chars().anyMatch(Character::isDigit));
        return names;
    }
}

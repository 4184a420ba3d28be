package dev.tidemark.internal.text;

import dev.tidemark.internal.text.AbbreviationTable.Local;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code z} as an abbreviation by {@link AbbreviationTable}, so that every JDK gives the same time. */
public final class ZoneAbbreviations {
    private static final List<String> NAMES = Stream.concat(
                    AbbreviationTable.EVERYWHERE.keySet().stream(),
                    AbbreviationTable.LOCAL.stream().map(Local::name))
            .distinct()
            .toList();

    private ZoneAbbreviations() {}

    /** Returns the formatter of the pattern that takes only abbreviations for {@code z}. */
    public static DateTimeFormatter formatter(String pattern, Locale locale) {
        Map<Long, String> byIndex = new HashMap<>();
        NAMES.forEach(name -> byIndex.put((long) byIndex.size(), name));
        return Formatters.of(
                pattern, locale, (builder, letters) -> builder.appendText(NameField.ABBREVIATION, byIndex));
    }

    /** Returns the abbreviation in a result of {@link #formatter}, or null if it has none. */
    public static @Nullable String nameIn(TemporalAccessor fields) {
        return fields.isSupported(NameField.ABBREVIATION)
                ? NAMES.get((int) fields.getLong(NameField.ABBREVIATION))
                : null;
    }

    /** Returns what a name stands for, or null if it has several meanings and the writer's zone picks none. */
    public static @Nullable ZoneId meaning(String name, LocalDateTime time, @Nullable ZoneId writer) {
        for (Local local : AbbreviationTable.LOCAL) {
            ZoneOffset offset = writer != null && local.name().equals(name) ? offset(local, time.atZone(writer)) : null;
            if (offset != null) {
                return offset;
            }
        }
        String id = AbbreviationTable.EVERYWHERE.get(name);
        if (id != null) {
            return ZoneId.of(id);
        }
        return writer == null ? AbbreviationTable.NORTH_AMERICAN.get(name) : null;
    }

    /** A name for summer time holds only if the zone has that offset within a year. */
    private static @Nullable ZoneOffset offset(Local local, ZonedDateTime time) {
        ZoneId zone = time.getZone();
        if (!zone.getRules().getStandardOffset(time.toInstant()).equals(local.standard())
                || !local.zones().matcher(zone.getId()).matches()) {
            return null;
        }
        if (!local.summer()) {
            return local.standard();
        }
        ZoneOffset summer = ZoneOffset.ofTotalSeconds(local.standard().getTotalSeconds() + 3600);
        boolean inUse = time.getOffset().equals(summer)
                || IntStream.rangeClosed(-12, 12)
                        .anyMatch(months -> time.plusMonths(months).getOffset().equals(summer));
        return inUse ? summer : null;
    }
}

package dev.tidemark.spi;

import dev.tidemark.internal.text.ZoneTable;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Converts the local times of one zone to epoch milliseconds, as {@link LocalDateTime#atZone} does: a repeated time is
 * the earlier one, and a skipped time moves on by the gap. A time that does not fit gives {@code NO_TIMESTAMP}.
 *
 * <p>It is immutable. A conversion is a look-up in a table, which takes the same time for any date and allocates
 * nothing. The table comes from the running JVM's rules, once for each zone, and takes up to 25 kB.
 */
public final class ZoneOffsets {
    private static final Map<String, ZoneOffsets> KNOWN = new ConcurrentHashMap<>();

    private final ZoneId id;
    private final ZoneTable table;

    private ZoneOffsets(String zone) {
        id = ZoneId.of(zone);
        table = new ZoneTable(id.getRules());
    }

    /**
     * Returns the offsets of a zone such as {@code "Europe/Berlin"} or {@code "+02:00"}.
     *
     * @throws java.time.DateTimeException if this JVM does not know the zone
     */
    public static ZoneOffsets of(String zone) {
        return KNOWN.computeIfAbsent(zone, ZoneOffsets::new);
    }

    /** Converts a local time. */
    @SuppressWarnings("JavaLocalDateTimeGetNano") // The seconds come from toEpochSecond.
    public long toMillis(LocalDateTime time) {
        long localSecond = time.toEpochSecond(ZoneOffset.UTC);
        return EpochMillis.ofSeconds(localSecond - table.offsetAt(localSecond), time.getNano());
    }

    /** Returns the first instant of a date. */
    public long startOfDay(LocalDate date) {
        return table.startOfDay(date.toEpochDay());
    }

    ZoneId id() {
        return id;
    }

    static @Nullable ZoneTable tableOf(@Nullable ZoneOffsets zone) {
        return zone == null ? null : zone.table;
    }
}

package dev.tidemark.replay.declare;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a time is written, as the user said or as it was recognised. Empty and null mean not set.
 *
 * @param number how the number is written, if the time is one
 * @param unit what the number counts
 * @param patterns the attribute of {@code @EventTime}
 * @param zone likewise
 * @param locale likewise
 * @param epoch likewise
 */
public record TimeSpelling(
        @Nullable NumberFormat number,
        @Nullable CountUnit unit,
        List<String> patterns,
        String zone,
        String locale,
        String epoch) {

    static TimeSpelling ofText(List<String> patterns, String zone, String locale) {
        return new TimeSpelling(null, null, patterns, zone, locale, "");
    }

    static TimeSpelling ofDigits(List<String> patterns, String zone) {
        return new TimeSpelling(new NumberFormat('.', true), null, patterns, zone, "", "");
    }
}

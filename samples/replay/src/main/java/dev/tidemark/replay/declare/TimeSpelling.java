package dev.tidemark.replay.declare;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * How a time is written, as the user said or as it was recognised. Empty and null mean not set.
 *
 * @param number how the number is written, if the time is one
 * @param unit the attribute of {@code @EventTime}
 * @param patterns likewise
 * @param zone likewise
 * @param locale likewise
 */
public record TimeSpelling(
        @Nullable NumberFormat number, @Nullable TimeUnit unit, List<String> patterns, String zone, String locale) {}

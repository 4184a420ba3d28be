package dev.tidemark.processor.time;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * A member's type, with the attributes of {@code @EventTime} that say how to read it. An attribute that was not written
 * is empty.
 */
public record TimeFormat(
        TimeType type, Optional<TimeUnit> unit, List<String> patterns, Optional<String> zone, Optional<String> locale) {
    /** Copies the patterns. An empty zone is the annotation's default, so it counts as not written. */
    public TimeFormat {
        patterns = List.copyOf(patterns);
        zone = zone.filter(id -> !id.isEmpty());
    }

    /** Returns all that is wrong with this format, or worth a note. It never throws. */
    public List<Finding> check() {
        return FormatCheck.of(this);
    }

    TimeUnit unitOrDefault() {
        return unit.orElse(TimeUnit.MILLISECONDS);
    }

    String localeOrDefault() {
        return locale.orElse("en");
    }
}

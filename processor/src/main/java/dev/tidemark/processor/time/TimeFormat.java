package dev.tidemark.processor.time;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * A member's type, with the attributes of {@code @EventTime} that say how to read it. An attribute that was not written
 * is empty.
 */
public record TimeFormat(
        TimeType type,
        Optional<TimeUnit> unit,
        List<String> patterns,
        Optional<String> zone,
        Optional<String> locale,
        Optional<String> epoch) {
    /** Copies the patterns. An empty zone is the annotation's default, so it counts as not written. */
    public TimeFormat {
        patterns = List.copyOf(patterns);
        zone = zone.filter(id -> !id.isEmpty());
    }

    /** Returns all that is wrong with this format, or worth a note. It never throws. */
    public List<Finding> check() {
        return FormatCheck.of(this);
    }

    /** Returns this format with no zone. */
    public TimeFormat withoutZone() {
        return new TimeFormat(type, unit, patterns, Optional.empty(), locale, epoch);
    }

    /** Tells whether the value counts units from an epoch, as a number or as text. */
    boolean isCount() {
        return patterns.isEmpty() && (type.isNumber() || (type == TimeType.TEXT && unit.isPresent()));
    }

    /** Tells whether patterns read the value, or its digits. */
    boolean usesPatterns() {
        return !patterns.isEmpty() && (type.isNumber() || type == TimeType.TEXT);
    }

    TimeUnit unitOrDefault() {
        return unit.orElse(TimeUnit.MILLISECONDS);
    }

    String localeOrDefault() {
        return locale.orElse("en");
    }
}

package dev.tidemark.processor.read;

import dev.tidemark.processor.time.TimeFormat;
import dev.tidemark.processor.time.TimeType;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import javax.tools.Diagnostic;

/**
 * Shares the attributes of {@code @EventTime} between the event's time and {@code watermarkFrom}, whose types may
 * differ. An attribute that neither can use stays with the event's time, whose check then says that it has no effect.
 */
final class Formats {
    private Formats() {}

    static TimeFormat ofEventTime(TimeType type, Attributes time, Optional<TimeFormat> watermarkFrom) {
        TimeFormat format = read(
                type,
                time,
                attribute -> suits(attribute, type)
                        || watermarkFrom.filter(from -> has(from, attribute)).isEmpty());
        return watermarkFrom.flatMap(TimeFormat::zone).isPresent() ? withoutNeedlessZone(format) : format;
    }

    static TimeFormat ofWatermarkFrom(TimeType type, Attributes time) {
        return withoutNeedlessZone(read(type, time, attribute -> suits(attribute, type)));
    }

    private static TimeFormat read(TimeType type, Attributes time, Predicate<String> keeps) {
        return new TimeFormat(
                type,
                keeps.test("unit") ? time.constant("unit").map(TimeUnit::valueOf) : Optional.empty(),
                keeps.test("pattern") ? time.texts("pattern") : List.of(),
                keeps.test("zone") ? time.text("zone") : Optional.empty(),
                keeps.test("locale") ? time.texts("locale").stream().findFirst() : Optional.empty());
    }

    /** Whether text can use a zone depends on its unit and patterns, which only the format's check knows. */
    private static TimeFormat withoutNeedlessZone(TimeFormat format) {
        TimeFormat without =
                new TimeFormat(format.type(), format.unit(), format.patterns(), Optional.empty(), format.locale());
        return !isSound(format) && isSound(without) ? without : format;
    }

    private static boolean isSound(TimeFormat format) {
        return format.check().stream().noneMatch(finding -> finding.kind() == Diagnostic.Kind.ERROR);
    }

    private static boolean has(TimeFormat format, String attribute) {
        return attribute.equals("zone") ? format.zone().isPresent() : suits(attribute, format.type());
    }

    private static boolean suits(String attribute, TimeType type) {
        return switch (type) {
            case TEXT -> true;
            case LONG, INT, DOUBLE, BIG_DECIMAL -> attribute.equals("unit");
            case LOCAL_DATE_TIME, LOCAL_DATE -> attribute.equals("zone");
            default -> false;
        };
    }
}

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
    private final Attributes time;

    /** Beside text, a number counts from an epoch, and the patterns are the text's alone. */
    private final boolean patternsReadDigits;

    /** Takes the types of the event's time and of {@code watermarkFrom}, as far as they are known. */
    Formats(Attributes time, List<TimeType> types) {
        this.time = time;
        this.patternsReadDigits = !time.texts("pattern").isEmpty() && !types.contains(TimeType.TEXT);
    }

    TimeFormat ofEventTime(TimeType type, Optional<TimeFormat> watermarkFrom) {
        TimeFormat format = read(
                type,
                attribute -> suits(attribute, type)
                        || watermarkFrom.filter(from -> has(from, attribute)).isEmpty());
        return watermarkFrom.flatMap(TimeFormat::zone).isPresent() ? withoutNeedlessZone(format) : format;
    }

    TimeFormat ofWatermarkFrom(TimeType type) {
        return withoutNeedlessZone(read(type, attribute -> suits(attribute, type)));
    }

    private TimeFormat read(TimeType type, Predicate<String> keeps) {
        return new TimeFormat(
                type,
                keeps.test("unit") ? time.constant("unit").map(TimeUnit::valueOf) : Optional.empty(),
                keeps.test("pattern") ? time.texts("pattern") : List.of(),
                keeps.test("zone") ? time.text("zone") : Optional.empty(),
                keeps.test("locale") ? time.texts("locale").stream().findFirst() : Optional.empty(),
                keeps.test("epoch") ? time.text("epoch") : Optional.empty());
    }

    /** Whether text or a number can use a zone depends on the other attributes, which only the format's check knows. */
    private static TimeFormat withoutNeedlessZone(TimeFormat format) {
        return !isSound(format) && isSound(format.withoutZone()) ? format.withoutZone() : format;
    }

    private static boolean isSound(TimeFormat format) {
        return format.check().stream().noneMatch(finding -> finding.kind() == Diagnostic.Kind.ERROR);
    }

    private boolean has(TimeFormat format, String attribute) {
        return attribute.equals("zone") ? format.zone().isPresent() : suits(attribute, format.type());
    }

    private boolean suits(String attribute, TimeType type) {
        return switch (type) {
            case TEXT -> !attribute.equals("epoch") || time.value("unit").isPresent();
            case LONG, INT, DOUBLE, BIG_DECIMAL ->
                switch (attribute) {
                    case "unit", "epoch" -> true;
                    case "zone" -> patternsReadDigits || time.text("epoch").isPresent();
                    default -> patternsReadDigits;
                };
            case LOCAL_DATE_TIME, LOCAL_DATE -> attribute.equals("zone");
            default -> false;
        };
    }
}

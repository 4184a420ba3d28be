package dev.tidemark.processor.time;

import dev.tidemark.processor.pattern.JavaText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Checks that a format's attributes suit its type and each other. */
final class FormatCheck {
    static final String SET_ZONE = "set zone, such as zone = \"UTC\" or zone = \"Europe/Berlin\"";

    private final TimeFormat format;
    private final TimeType type;
    private final List<Finding> findings = new ArrayList<>();

    private FormatCheck(TimeFormat format) {
        this.format = format;
        this.type = format.type();
    }

    static List<Finding> of(TimeFormat format) {
        FormatCheck check = new FormatCheck(format);
        check.checkUnit();
        format.epoch().ifPresent(check::checkEpoch);
        if (format.usesPatterns()) {
            check.findings.addAll(PatternsCheck.of(format));
        } else {
            check.checkWithoutPatterns();
        }
        return List.copyOf(check.findings);
    }

    private void checkUnit() {
        TimeUnit unit = format.unitOrDefault();
        if (type == TimeType.INT && format.isCount() && unit.compareTo(TimeUnit.MILLISECONDS) <= 0) {
            if (format.epoch().isEmpty()) {
                error(
                        format.unit().isPresent() ? "unit" : "",
                        "an int of " + unit.name().toLowerCase(Locale.ROOT)
                                + " ends in January 1970; set unit = SECONDS, or use a long");
            } else if (format.unit().isEmpty()) {
                error("", "an int of milliseconds ends 25 days after its epoch; set unit, such as unit = SECONDS");
            }
        }
        if (format.unit().isEmpty()) {
            return;
        }
        if (format.usesPatterns()) {
            error(
                    "unit",
                    type.isNumber()
                            ? "unit says that the number counts from an epoch, and pattern that its digits are a date; remove one of them"
                            : "unit says that the text is a number, and pattern that it is not; remove one of them");
        } else if (!type.isNumber() && type != TimeType.TEXT) {
            error("unit", "unit has no effect on " + type.described() + "; remove it");
        }
    }

    private void checkEpoch(String text) {
        String shown = "epoch " + JavaText.quote(text);
        Optional<Epoch> epoch = Epoch.parse(text);
        if (format.usesPatterns()) {
            error("epoch", "epoch has no effect beside pattern, which reads a whole date; remove one of them");
        } else if (!format.isCount()) {
            error(
                    "epoch",
                    "epoch has no effect on " + type.described() + ", only on a number; "
                            + (type == TimeType.TEXT ? "set unit if the text is one, or " : "") + "remove it");
        } else if (epoch.isEmpty()) {
            error(
                    "epoch",
                    shown + " is not an ISO 8601 time in whole milliseconds; write one like \"2001-01-01T00:00Z\","
                            + " or like \"1899-12-30\" with zone");
        } else if (epoch.get().isLocal() && format.zone().isEmpty()) {
            error("epoch", shown + " has no offset; end it with Z, or set zone if the number counts on a local clock");
        } else if (!epoch.get().isLocal() && format.zone().isPresent()) {
            error(
                    "zone",
                    "zone has no effect, since epoch has an offset; remove zone, or remove the offset if the number"
                            + " counts on the local clock");
        }
    }

    private void checkWithoutPatterns() {
        if (!format.patterns().isEmpty()) {
            error("pattern", "pattern has no effect on " + type.described() + ", only on text and numbers; remove it");
        }
        if (format.locale().isPresent()) {
            error("locale", "locale has no effect without a pattern that reads text; remove it");
        }
        if (format.zone().isEmpty()) {
            if (type.isLocal()) {
                error("", type.described() + " has no offset; " + SET_ZONE);
            }
        } else if (format.isCount() && format.epoch().isEmpty()) {
            error(
                    "zone",
                    "zone has no effect on a number, which counts from 1970-01-01T00:00Z; if it counts on the local"
                            + " clock, add epoch = \"1970-01-01T00:00\", and else remove zone");
        } else if (format.isCount() || type.isLocal() || type == TimeType.TEXT) {
            format.zone().flatMap(KnownNames::zoneProblem).ifPresent(problem -> error("zone", problem));
        } else {
            error("zone", "zone has no effect on " + type.described() + ", which is an instant already; remove it");
        }
    }

    private void error(String attribute, String message) {
        findings.add(Finding.error(attribute, message));
    }
}

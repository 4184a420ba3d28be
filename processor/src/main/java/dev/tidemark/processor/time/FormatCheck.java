package dev.tidemark.processor.time;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Checks that a format's attributes suit its type and each other. */
final class FormatCheck {
    private FormatCheck() {}

    static List<Finding> of(TimeFormat format) {
        List<Finding> findings = new ArrayList<>();
        TimeType type = format.type();
        if (type == TimeType.INT && format.unitOrDefault().compareTo(TimeUnit.MILLISECONDS) <= 0) {
            findings.add(Finding.error(format.unit().isPresent() ? "unit" : "", "an int of milliseconds ends in January 1970; set unit = SECONDS, or use a long"));
        }
        if (format.unit().isPresent() && !type.isNumber() && type != TimeType.TEXT) {
            findings.add(Finding.error("unit", "unit has no effect on " + type.described() + "; remove it"));
        }
        if (type.isLocal() && format.zone().isEmpty()) {
            findings.add(Finding.error("", type.described() + " has no offset; set zone, such as zone = \"UTC\""));
        }
        if (!format.patterns().isEmpty()) {
            findings.add(Finding.error("pattern", "pattern is not supported yet"));
        }
        return findings;
    }
}

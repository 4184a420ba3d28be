package dev.tidemark.processor.time;

import dev.tidemark.processor.pattern.JavaText;
import dev.tidemark.processor.pattern.TimePattern;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import javax.tools.Diagnostic;

/** Checks that a format's attributes suit its type and each other. */
final class FormatCheck {
    private static final String SET_ZONE = "set zone, such as zone = \"UTC\" or zone = \"Europe/Berlin\"";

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
        if (format.type() == TimeType.TEXT && !format.patterns().isEmpty()) {
            check.checkPatterns();
        } else {
            check.checkWithoutPatterns();
        }
        return List.copyOf(check.findings);
    }

    private void checkUnit() {
        TimeUnit unit = format.unitOrDefault();
        if (type == TimeType.INT && unit.compareTo(TimeUnit.MILLISECONDS) <= 0) {
            error(
                    format.unit().isPresent() ? "unit" : "",
                    "an int of " + unit.name().toLowerCase(Locale.ROOT)
                            + " ends in January 1970; set unit = SECONDS, or use a long");
        }
        if (format.unit().isPresent() && !type.isNumber() && type != TimeType.TEXT) {
            error("unit", "unit has no effect on " + type.described() + "; remove it");
        }
    }

    private void checkWithoutPatterns() {
        if (!format.patterns().isEmpty()) {
            error("pattern", "pattern has no effect on " + type.described() + ", only on text; remove it");
        }
        if (format.locale().isPresent()) {
            error("locale", "locale has no effect without a pattern that reads text; remove it");
        }
        boolean isCount =
                type.isNumber() || (type == TimeType.TEXT && format.unit().isPresent());
        if (format.zone().isEmpty()) {
            if (type.isLocal()) {
                error("", type.described() + " has no offset; " + SET_ZONE);
            }
        } else if (isCount) {
            error("zone", "zone has no effect on a number, which counts from 1970-01-01T00:00Z; remove it");
        } else if (type.isLocal() || type == TimeType.TEXT) {
            checkZoneIsKnown();
        } else {
            error("zone", "zone has no effect on " + type.described() + ", which is an instant already; remove it");
        }
    }

    private void checkPatterns() {
        if (format.unit().isPresent()) {
            error("unit", "unit says that the text is a number, and pattern that it is not; remove one of them");
        }
        Optional<String> unknownLocale = format.locale().flatMap(KnownNames::localeProblem);
        Locale locale = unknownLocale.isPresent() ? Locale.ENGLISH : Locale.forLanguageTag(format.localeOrDefault());
        List<TimePattern> sound = new ArrayList<>();
        for (int index = 0; index < format.patterns().size(); index++) {
            checkPattern(index, locale).ifPresent(sound::add);
        }

        // What a pattern with mistakes will need is not known yet.
        boolean allSound = sound.size() == format.patterns().size();
        if (format.zone().isPresent() && allSound && sound.stream().allMatch(TimePattern::alwaysHasOffset)) {
            error("zone", "zone has no effect, since the pattern gives each text its own offset; remove it");
        } else {
            checkZoneIsKnown();
        }
        if (unknownLocale.isPresent()) {
            error("locale", unknownLocale.get());
        } else if (format.locale().isPresent() && allSound && sound.stream().noneMatch(TimePattern::usesLocale)) {
            error("locale", "locale has no effect, since the pattern has no names such as MMM; remove it");
        }
    }

    /** Returns the pattern if it has no mistakes of its own. */
    private Optional<TimePattern> checkPattern(int index, Locale locale) {
        String text = format.patterns().get(index);
        if (format.patterns().indexOf(text) < index) {
            report(Diagnostic.Kind.ERROR, index, "is listed twice; remove one");
            return Optional.empty();
        }
        TimePattern pattern;
        try {
            pattern = TimePattern.parse(text);
        } catch (IllegalArgumentException e) {
            report(Diagnostic.Kind.ERROR, index, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
        List<String> mistakes = pattern.mistakes(locale);
        mistakes.forEach(mistake -> report(Diagnostic.Kind.ERROR, index, mistake));
        if (format.zone().isEmpty() && !pattern.mayHaveOffset()) {
            String fix = text.contains("Z'") ? "a Z in quotes is only text: write X for it, or set zone" : SET_ZONE;
            report(Diagnostic.Kind.ERROR, index, "has no offset; " + fix);
        }
        if (!mistakes.isEmpty()) {
            return Optional.empty();
        }
        pattern.beyondCompiler()
                .ifPresent(obstacle -> report(
                        Diagnostic.Kind.NOTE,
                        index,
                        "has " + obstacle + ", so it is read by DateTimeFormatter, which allocates for each event"));
        return Optional.of(pattern);
    }

    private void checkZoneIsKnown() {
        format.zone().flatMap(KnownNames::zoneProblem).ifPresent(problem -> error("zone", problem));
    }

    private void report(Diagnostic.Kind kind, int index, String message) {
        String pattern = JavaText.quote(format.patterns().get(index));
        findings.add(new Finding(kind, "pattern", index, "pattern " + pattern + " " + message));
    }

    private void error(String attribute, String message) {
        findings.add(Finding.error(attribute, message));
    }
}

package dev.tidemark.processor.time;

import static javax.tools.Diagnostic.Kind.ERROR;
import static javax.tools.Diagnostic.Kind.NOTE;
import static javax.tools.Diagnostic.Kind.WARNING;

import dev.tidemark.processor.pattern.JavaText;
import dev.tidemark.processor.pattern.TimePattern;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import javax.tools.Diagnostic;

/** Checks each pattern of a format, and that the type, the zone and the locale suit them. */
final class PatternsCheck {
    private static final String NAME_A_REGION =
            "set zone to the region of the text's writer, such as zone = \"Asia/Shanghai\"";

    private final TimeFormat format;
    private final Optional<String> unknownZone;
    private final List<Finding> findings = new ArrayList<>();

    private PatternsCheck(TimeFormat format) {
        this.format = format;
        this.unknownZone = format.zone().flatMap(KnownNames::zoneProblem);
    }

    static List<Finding> of(TimeFormat format) {
        PatternsCheck check = new PatternsCheck(format);
        check.checkAll();
        return check.findings;
    }

    private void checkAll() {
        Optional<String> unknownLocale = format.locale().flatMap(KnownNames::localeProblem);
        Locale locale = unknownLocale.isPresent() ? Locale.ENGLISH : Locale.forLanguageTag(format.localeOrDefault());
        List<TimePattern> sound = new ArrayList<>();
        for (int index = 0; index < format.patterns().size(); index++) {
            check(index, locale).ifPresent(sound::add);
        }

        // What a pattern with mistakes will need is not known yet.
        boolean allSound = sound.size() == format.patterns().size();
        if (format.zone().isPresent()
                && allSound
                && sound.stream().allMatch(pattern -> pattern.alwaysHasOffset() && !pattern.goesByName())) {
            error("zone", "zone has no effect, since the pattern gives each text its own offset; remove it");
        } else {
            unknownZone.ifPresent(problem -> error("zone", problem));
        }
        if (unknownLocale.isPresent()) {
            error("locale", unknownLocale.get());
        } else if (format.locale().isPresent() && allSound && sound.stream().noneMatch(TimePattern::usesLocale)) {
            error("locale", "locale has no effect, since the pattern has no names such as MMM; remove it");
        }
    }

    /** Returns the pattern if it has no mistakes of its own. */
    private Optional<TimePattern> check(int index, Locale locale) {
        String text = format.patterns().get(index);
        if (format.patterns().indexOf(text) < index) {
            report(ERROR, index, "is listed twice; remove one");
            return Optional.empty();
        }
        TimePattern pattern;
        try {
            pattern = TimePattern.parse(text);
        } catch (IllegalArgumentException e) {
            report(ERROR, index, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
        List<String> mistakes = pattern.mistakes(locale);
        if (mistakes.isEmpty() && format.type().isNumber()) {
            mistakes = unfitForNumber(pattern).stream().toList();
        }
        mistakes.forEach(mistake -> report(ERROR, index, mistake));
        if (format.zone().isEmpty()
                && !pattern.mayHaveOffset()
                && !pattern.isForeign()
                && mistakes.stream().noneMatch(mistake -> mistake.contains("for the offset"))) {
            String fix = text.contains("Z'")
                    ? "a Z in quotes is only text: write X for it, or set zone"
                    : FormatCheck.SET_ZONE;
            report(ERROR, index, "has no offset; " + fix);
        }
        if (!mistakes.isEmpty()) {
            return Optional.empty();
        }
        pattern.traps().forEach(trap -> report(WARNING, index, trap));
        if (pattern.goesByAbbreviation() && (format.zone().isEmpty() || isBareOffset())) {
            report(
                    WARNING,
                    index,
                    "has z, but zones share abbreviations: CST may be read as Chicago's, and IST is invalid; "
                            + (isBareOffset() ? "an offset has none, so " : "") + NAME_A_REGION);
        }
        pattern.beyondCompiler()
                .ifPresent(obstacle -> report(
                        NOTE,
                        index,
                        "has " + obstacle + ", so it is read by DateTimeFormatter, which allocates for each event"));
        return Optional.of(pattern);
    }

    private Optional<String> unfitForNumber(TimePattern pattern) {
        String type = format.type().described();
        if (!pattern.isDigits()) {
            return Optional.of(
                    "reads the digits of " + type + ", so it can have no separator, name, offset or optional"
                            + " section; write one like \"yyyyMMddHHmmss\" for each length, or remove pattern if the number counts from 1970");
        }
        int room = switch (format.type()) {
            case INT -> 10;
            case DOUBLE -> 15;
            default -> 19;
        };
        return pattern.width() <= room
                ? Optional.empty()
                : Optional.of("has " + pattern.width() + " digits, but reads at most " + room + " from " + type
                        + "; use " + (pattern.width() <= 19 ? "a long" : "text"));
    }

    private boolean isBareOffset() {
        return unknownZone.isEmpty()
                && format.zone()
                        .filter(id -> ZoneId.of(id).normalized() instanceof ZoneOffset offset
                                && offset.getTotalSeconds() != 0)
                        .isPresent();
    }

    private void report(Diagnostic.Kind kind, int index, String message) {
        String pattern = JavaText.quote(format.patterns().get(index));
        findings.add(new Finding(kind, "pattern", index, "pattern " + pattern + " " + message));
    }

    private void error(String attribute, String message) {
        findings.add(Finding.error(attribute, message));
    }
}

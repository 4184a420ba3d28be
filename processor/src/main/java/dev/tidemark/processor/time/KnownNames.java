package dev.tidemark.processor.time;

import dev.tidemark.processor.pattern.JavaText;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.IllformedLocaleException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Checks the names of zones and locales against those that the compiler's JDK knows. */
final class KnownNames {
    private KnownNames() {}

    static Optional<String> zoneProblem(String zone) {
        try {
            ZoneId unused = ZoneId.of(zone);
            return Optional.empty();
        } catch (DateTimeException e) {
            if (Placeholders.isIn(zone)) {
                return Optional.of(
                        "zone " + JavaText.quote(zone) + " " + Placeholders.CAUSE
                                + "; write the zone, or apply the setting in a method that has @EventTime and returns an Instant");
            }
            String fix = "write a region such as \"America/New_York\", \"UTC\", or an offset such as \"+02:00\"";
            // The name nearest to an abbreviation is that of some other place.
            if (zone.matches("[A-Z]{1,4}T")) {
                return Optional.of("zone " + JavaText.quote(zone) + " is an abbreviation, not a zone; " + fix);
            }
            return Optional.of(unknown("zone", zone, nearestZone(zone), fix));
        }
    }

    static Optional<String> localeProblem(String tag) {
        if (isKnownLocale(tag)) {
            return Optional.empty();
        }
        return Optional.of(
                unknown("locale", tag, nearestLocale(tag), "write a language tag such as \"de\" or \"pt-BR\""));
    }

    private static String unknown(String attribute, String written, Optional<String> nearest, String otherwise) {
        return attribute + " " + JavaText.quote(written) + " is unknown; "
                + nearest.map(name -> "did you mean \"" + name + "\"?").orElse(otherwise);
    }

    private static Optional<String> nearestZone(String zone) {
        Set<String> zones = new TreeSet<>(ZoneId.getAvailableZoneIds());
        Map<String, String> byCity = new TreeMap<>();
        zones.forEach(id -> byCity.putIfAbsent(city(id), id));
        // An offset that is one digit away is another offset.
        if (zone.chars().anyMatch(Character::isDigit)) {
            return Optional.empty();
        }
        Optional<String> sameCity = byCity.entrySet().stream()
                .filter(entry -> zone.contains("/") && entry.getKey().equals(city(zone)))
                .map(Map.Entry::getValue)
                .findFirst();
        return sameCity.or(() -> NearestName.of(zone, zones))
                .or(() -> NearestName.of(city(zone), byCity.keySet()).map(byCity::get));
    }

    private static String city(String zone) {
        return zone.substring(zone.lastIndexOf('/') + 1);
    }

    private static Optional<String> nearestLocale(String tag) {
        String hyphenated = tag.replace('_', '-');
        String language = hyphenated.replaceFirst("-.*", "");
        if (isKnownLocale(hyphenated) || isKnownLocale(language)) {
            return Optional.of(isKnownLocale(hyphenated) ? hyphenated : language);
        }
        Map<String, String> byEnglishName = Arrays.stream(Locale.getAvailableLocales())
                .collect(Collectors.toMap(
                        locale -> locale.getDisplayLanguage(Locale.ENGLISH),
                        Locale::getLanguage,
                        (one, other) -> one.compareTo(other) <= 0 ? one : other));
        return NearestName.of(tag, byEnglishName.keySet()).map(byEnglishName::get);
    }

    private static boolean isKnownLocale(String tag) {
        Locale locale;
        try {
            locale = new Locale.Builder().setLanguageTag(tag).build();
        } catch (IllformedLocaleException e) {
            return false;
        }
        Locale[] known = Locale.getAvailableLocales();
        return !locale.getLanguage().isEmpty()
                && Arrays.stream(known).anyMatch(other -> other.getLanguage().equals(locale.getLanguage()))
                && Arrays.stream(known).anyMatch(other -> other.getCountry().equals(locale.getCountry()));
    }
}

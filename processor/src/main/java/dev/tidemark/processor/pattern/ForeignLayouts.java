package dev.tidemark.processor.pattern;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Knows a pattern that is written for another language, in which each letter would seem a mistake of its own. */
final class ForeignLayouts {
    private static final Pattern STRFTIME = Pattern.compile("%[YyFs]|%d.*%[mb]|%[mb].*%d");
    private static final Pattern GO = Pattern.compile("2006|15:?04|01.02.06|02.(?:01|Jan).06|Jan +_?0?2");

    /** The parts of Go's reference time and our letters for them. A part comes before any other that it starts with. */
    private static final Map<String, String> GO_PARTS = pairs("January MMMM Jan MMM Monday EEEE Mon EEE MST z 2006 yyyy"
            + " Z07:00:00 XXXXX Z070000 XXXX Z07:00 XXX Z0700 XX Z07 X -07:00:00 xxxxx -070000 xxxx -07:00 xxx -0700 xx -07 x"
            + " 002 DDD 01 MM 02 dd _2 ppd 03 hh 04 mm 05 ss 06 yy 15 HH PM a pm a 1 M 2 d 3 h 4 m 5 s");

    private static final Pattern GO_PART = Pattern.compile("[.,](?:0+|9+)(?!\\d)|"
            + GO_PARTS.keySet().stream().map(Pattern::quote).collect(Collectors.joining("|"))
            + "|[A-Za-z\\[\\]{}#]+");

    private ForeignLayouts() {}

    /** Returns the mistake, worded to go on after the pattern. */
    static Optional<String> mistake(TimePattern pattern) {
        String text = pattern.text();
        if (STRFTIME.matcher(text).find() && !text.contains("yy")) {
            return Optional.of("is written for strftime; use the letters of DateTimeFormatter, such as"
                    + " \"yyyy-MM-dd HH:mm:ss\" for \"%Y-%m-%d %H:%M:%S\"");
        }
        // The u and y of "January" and "Monday" are no year.
        boolean hasYear = text.replaceAll("January|Monday", "").matches("(?s).*[yuYg].*");
        if (!GO.matcher(text).find() || hasYear) {
            return Optional.empty();
        }
        String ours = GO_PART.matcher(text).replaceAll(part -> Matcher.quoteReplacement(fromGo(part.group())));
        return Optional.of("is a layout of Go; in the letters of DateTimeFormatter it is " + JavaText.quote(ours));
    }

    private static String fromGo(String part) {
        if (part.endsWith("9")) {
            return "[" + part.charAt(0) + "S{1,9}]";
        }
        if (part.matches("[.,]0+")) {
            return part.replace('0', 'S');
        }
        return GO_PARTS.getOrDefault(part, "'" + part + "'");
    }

    private static Map<String, String> pairs(String words) {
        String[] all = words.split(" ", -1);
        Map<String, String> pairs = new LinkedHashMap<>();
        for (int i = 0; i < all.length; i += 2) {
            pairs.put(all[i], all[i + 1]);
        }
        return pairs;
    }
}

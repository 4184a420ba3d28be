package dev.tidemark.processor.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the habits of SQL and of Java in an expression that did not parse, and says how each is written here. */
final class Dialects {
    private static final int LONGEST_FIX = 80;
    private static final Pattern QUOTED = Pattern.compile("'(?:[^'\\\\]++|\\\\.)*+'");
    private static final String MEMBER = "(?<![\\w.])([\\w.]++(?:\\(\\))?)";

    /** The expression as it was written, and the same with the inside of each text blanked out. */
    private final String source;

    private final String masked;

    private Dialects(String source) {
        this.source = source;
        this.masked = QUOTED.matcher(source)
                .replaceAll(text -> "'" + "_".repeat(text.group().length() - 2) + "'");
    }

    static Optional<BadExpression> mistakeIn(String source) {
        Dialects in = new Dialects(source);
        return in.find("^\\s*\\(?\\s*(?:\\w+\\s+)?(\\w+)\\s*\\)?\\s*(->|=>)\\s*(.*)", 2, in::lambda)
                .or(() -> in.find("(::)\\s*(\\w+)", 1, found -> "write the member's name alone: " + found.group(2)))
                .or(() -> in.find(MEMBER + "\\s+((not\\s+|!)?in)\\s*[(\\[{](.+?)[)\\]}]", 2, in::oneOf))
                .or(() -> in.find(
                        MEMBER + "\\s+(is\\s+(not\\s+)?(null|true|false))\\b",
                        2,
                        found -> "write " + found.group(1) + (found.group(3) == null ? " == " : " != ")
                                + found.group(4).toLowerCase(Locale.ROOT)))
                .or(() -> in.find(MEMBER + "\\s+(between)\\s+([\\w.'-]+)\\s+and\\s+([\\w.'-]+)", 2, in::between))
                .or(() -> in.find(
                        "[\\w)]\\s+((?:not\\s+)?like)\\s*'",
                        1,
                        found -> "compare whole text with ==, or " + Conditions.USE_A_METHOD))
                .or(() -> in.find("(<>|!==)", 1, found -> "write !="))
                .or(() -> in.find(
                        "(?<![\\w.])(not)(?=\\s*\\(|\\s+\\w)", 1, found -> "write !, as in !last or !(kind == VIEW)"))
                .or(() -> in.find(
                        "[=!]=\\s*(/[\\w/.-]*|\\p{Alpha}\\w*(?:[:@][\\w.]+)+)",
                        1,
                        found -> "put text in single quotes: '" + found.group(1) + "'"));
    }

    /** Blames one group of the first match. */
    private Optional<BadExpression> find(String regex, int blamed, Function<MatchResult, String> fix) {
        Matcher found = Pattern.compile(
                        regex, Pattern.CASE_INSENSITIVE | Pattern.DOTALL | Pattern.UNICODE_CHARACTER_CLASS)
                .matcher(masked);
        return found.find()
                ? Optional.of(new BadExpression(
                        "unexpected " + found.group(blamed).replaceAll("\\s+", " "),
                        found.start(blamed),
                        fix.apply(found)))
                : Optional.empty();
    }

    private String lambda(MatchResult found) {
        StringBuilder body = new StringBuilder(source);
        Pattern parameter = Pattern.compile("(?<![\\w.])" + Pattern.quote(found.group(1)) + "\\.");
        List<MatchResult> uses = parameter.matcher(masked).results().toList();
        for (int i = uses.size() - 1; i >= 0; i--) {
            body.delete(uses.get(i).start(), uses.get(i).end());
        }
        return "write no lambda, but its test alone, on the event's members: "
                + shortOr(body.substring(found.start(3)), "kind == FLUSH");
    }

    private String oneOf(MatchResult found) {
        boolean negated = found.group(3) != null;
        List<String> tests = new ArrayList<>();
        int at = found.start(4);
        for (String value : found.group(4).split(",", -1)) {
            tests.add(found.group(1)
                    + (negated ? " != " : " == ")
                    + source.substring(at, at + value.length()).strip());
            at += value.length() + 1;
        }
        String all = String.join(negated ? " && " : " || ", tests);
        boolean alone = found.group().equals(masked.strip());
        return "write "
                + shortOr(negated || alone ? all : "(" + all + ")", negated ? "x != A && x != B" : "x == A || x == B");
    }

    private String between(MatchResult found) {
        String member = found.group(1);
        return "write "
                + shortOr(
                        member + " >= " + written(found, 3) + " && " + member + " <= " + written(found, 4),
                        "x >= 1 && x <= 9");
    }

    private String written(MatchResult found, int group) {
        return source.substring(found.start(group), found.end(group));
    }

    /** A message is one short line. */
    private static String shortOr(String fix, String example) {
        boolean fits =
                !fix.isBlank() && fix.length() <= LONGEST_FIX && fix.chars().noneMatch(Character::isISOControl);
        return fits ? fix.strip() : "one like " + example;
    }
}

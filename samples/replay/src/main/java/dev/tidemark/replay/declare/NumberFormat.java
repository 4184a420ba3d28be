package dev.tidemark.replay.declare;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How the numbers of a column are written.
 *
 * @param decimalMark a point or a comma; the other may group digits
 * @param whole whether all fit a {@code long}
 */
public record NumberFormat(char decimalMark, boolean whole) {
    private static final int LONGEST = 64;
    private static final Pattern WITH_POINT = grammar(",", "\\.");
    private static final Pattern WITH_COMMA = grammar(".", ",");
    private static final Pattern NOT_FOR_JAVA = Pattern.compile("[^-+0-9.eE]");

    /** Groups have three digits, or two as in India. The exponent is short, so that no sum grows huge. */
    private static Pattern grammar(String groupMark, String decimalMark) {
        String group = "[" + groupMark + "'\u2019\\h]";
        String whole = "(\\d+|[1-9]\\d{0,2}(" + group + "\\d{2,3})*" + group + "\\d{3})";
        return Pattern.compile(
                "[-+]?(" + whole + "(" + decimalMark + "\\d*)?|" + decimalMark + "\\d+)([eE][-+]?\\d{1,3})?");
    }

    static boolean isPlainLong(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return !text.isEmpty() && (text.length() < 19 || (text.length() == 19 && text.charAt(0) < '9'));
    }

    /** Returns the type of the record's component. */
    public Class<?> type() {
        return whole ? long.class : BigDecimal.class;
    }

    /** Returns a value of that type, or null if the text is no such number. */
    public @Nullable Number read(String text) {
        if (whole && isPlainLong(text)) {
            return Long.valueOf(text);
        }
        BigDecimal value = decimal(text);
        if (value == null || !whole) {
            return value;
        }
        boolean fits =
                value.stripTrailingZeros().scale() <= 0 && value.toBigInteger().bitLength() < Long.SIZE;
        return fits ? Long.valueOf(value.longValue()) : null;
    }

    /** Returns zero, in that type. */
    public Number zero() {
        return whole ? Long.valueOf(0) : BigDecimal.ZERO;
    }

    @Nullable
    BigDecimal decimal(String written) {
        if (written.isEmpty() || written.length() > LONGEST) {
            return null;
        }
        boolean comma = decimalMark == ',';
        String text = withLeadingSign(
                Normalizer.normalize(written, Normalizer.Form.NFKC).replace('\u2212', '-'));
        if (!(comma ? WITH_COMMA : WITH_POINT).matcher(text).matches()) {
            return null;
        }
        String withPoint = comma ? text.replace(".", "").replace(',', '.') : text;
        return new BigDecimal(NOT_FOR_JAVA.matcher(withPoint).replaceAll(""));
    }

    /** Accountants write -5 as (5) or 5-. */
    private static String withLeadingSign(String text) {
        if (text.startsWith("(") && text.endsWith(")")) {
            return "-" + text.substring(1, text.length() - 1);
        }
        return text.endsWith("-") ? "-" + text.substring(0, text.length() - 1) : text;
    }
}

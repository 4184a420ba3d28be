package dev.tidemark.processor.testing;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A source file, named after its first class. Without a package line it is in the default package. The annotations,
 * {@code java.time}, {@code java.util}, {@code BigDecimal}, and the constants of {@code TimeUnit} and {@code OnInvalid}
 * are imported on the first line, so line numbers stay as written.
 */
public record Source(String className, String text) {
    private static final Pattern PACKAGE = Pattern.compile("^\\s*package ([\\w.]+);");
    private static final Pattern TYPE = Pattern.compile("\\b(?:class|record|interface|enum) ([\\p{L}\\d_$]+)");
    private static final String IMPORTS =
            "import dev.tidemark.annotations.*; import dev.tidemark.annotations.summary.*;"
                    + " import java.time.*; import java.util.*;"
                    + " import java.math.BigDecimal; import java.util.concurrent.TimeUnit;"
                    + " import static java.util.concurrent.TimeUnit.*; import static dev.tidemark.annotations.OnInvalid.*; ";

    public static Source of(String written) {
        Matcher type = TYPE.matcher(written.replaceAll("//.*", ""));
        if (!type.find()) {
            throw new IllegalArgumentException("No class in " + written);
        }
        Matcher inPackage = PACKAGE.matcher(written);
        return inPackage.find()
                ? new Source(
                        inPackage.group(1) + "." + type.group(1),
                        inPackage.group() + IMPORTS + written.substring(inPackage.end()))
                : new Source(type.group(1), IMPORTS + written);
    }
}

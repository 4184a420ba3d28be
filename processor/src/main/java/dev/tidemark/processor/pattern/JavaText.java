package dev.tidemark.processor.pattern;

import com.palantir.javapoet.CodeBlock;
import java.util.HexFormat;
import java.util.function.IntPredicate;

/** Writes a user's text as a Java string literal. */
public final class JavaText {
    private JavaText() {}

    /** Returns a literal in ASCII, which means the same whatever encoding the compiler writes and reads sources in. */
    public static CodeBlock literal(String text) {
        return CodeBlock.of("$L", quote(text, c -> false));
    }

    /** Returns a literal for a message, with the letters of all scripts as they are. */
    public static String quote(String text) {
        return quote(text, Character::isLetter);
    }

    private static String quote(String text, IntPredicate keep) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            int escape = "\"\\\n\r\t".indexOf(c);
            if (escape >= 0) {
                quoted.append('\\').append("\"\\nrt".charAt(escape));
            } else if ((c >= ' ' && c <= '~') || keep.test(c)) {
                quoted.append(c);
            } else {
                quoted.append("\\u").append(HexFormat.of().toHexDigits(c));
            }
        }
        return quoted.append('"').toString();
    }
}

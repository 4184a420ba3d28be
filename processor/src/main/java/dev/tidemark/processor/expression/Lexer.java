package dev.tidemark.processor.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts an expression into tokens. */
final class Lexer {
    private static final Pattern SYMBOL = Pattern.compile("&&|\\|\\||[=!<>]=|[!<>%().]");
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(?:_\\d+)*(?:\\.\\d+|L)?");
    private static final Pattern NAME =
            Pattern.compile("\\p{javaJavaIdentifierStart}[\\p{javaJavaIdentifierPart}&&\\P{C}]*");

    enum Kind {
        NAME,
        NUMBER,
        TEXT,
        SYMBOL,
        END
    }

    /** The value of a text has no quotes or escapes. */
    record Token(Kind kind, String value, int index) {}

    private final String source;
    private final List<Token> tokens = new ArrayList<>();
    private int at;

    private Lexer(String source) {
        this.source = source;
    }

    static List<Token> tokens(String source) throws BadExpression {
        Lexer lexer = new Lexer(source);
        while (lexer.at < source.length()) {
            lexer.next();
        }
        lexer.tokens.add(new Token(Kind.END, "", source.length()));
        return lexer.tokens;
    }

    private void next() throws BadExpression {
        char c = source.charAt(at);
        if (Character.isWhitespace(c)) {
            at++;
        } else if (c == '\'') {
            text();
        } else if (!take(NUMBER, Kind.NUMBER) && !take(NAME, Kind.NAME) && !take(SYMBOL, Kind.SYMBOL)) {
            String shown = c > ' ' && c <= '~' ? String.valueOf(c) : String.format(Locale.ROOT, "U+%04X", (int) c);
            throw new BadExpression("unexpected " + shown, at, insteadOf(c));
        }
    }

    private boolean take(Pattern pattern, Kind kind) {
        Matcher matcher = pattern.matcher(source).region(at, source.length());
        if (!matcher.lookingAt()) {
            return false;
        }
        tokens.add(new Token(kind, matcher.group(), at));
        at = matcher.end();
        return true;
    }

    private void text() throws BadExpression {
        int start = at++;
        StringBuilder value = new StringBuilder();
        while (at < source.length()) {
            char c = source.charAt(at++);
            if (c == '\'') {
                tokens.add(new Token(Kind.TEXT, value.toString(), start));
                return;
            }
            boolean escape = c == '\\' && at < source.length() && "'\\".indexOf(source.charAt(at)) >= 0;
            value.append(escape ? source.charAt(at++) : c);
        }
        throw new BadExpression("unclosed text", start, "end it with '");
    }

    private static String insteadOf(char c) {
        return switch (c) {
            case '=' -> "write == to compare";
            case '&' -> "write &&";
            case '|' -> "write ||";
            case '"', '\u2018', '\u2019' -> "put text in single quotes, as in 'end'";
            case '+', '*' -> "the only arithmetic is %; " + Conditions.USE_A_METHOD;
            case '-', '/' -> "text needs single quotes, and the only arithmetic is %; " + Conditions.USE_A_METHOD;
            default -> "the operators are ! && || == != < <= > >= and %";
        };
    }
}

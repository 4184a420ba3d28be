package dev.tidemark.processor.expression;

import dev.tidemark.processor.expression.Lexer.Kind;
import dev.tidemark.processor.expression.Lexer.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Parses an expression by recursive descent, with Java's precedence. */
final class Parser {
    private static final int MAX_LENGTH = 2000;
    private static final int MAX_NESTING = 32;
    private static final Set<String> COMPARISONS = Set.of("==", "!=", "<", "<=", ">", ">=");

    private final List<Token> tokens;
    private int at;

    private Parser(List<Token> tokens) {
        this.tokens = tokens;
    }

    static Syntax parse(String source) throws BadExpression {
        if (source.length() > MAX_LENGTH) {
            throw new BadExpression("it has " + source.length() + " characters, and the limit is " + MAX_LENGTH + "; "
                    + Conditions.USE_A_METHOD);
        }
        try {
            return new Parser(Lexer.tokens(source)).whole();
        } catch (BadExpression e) {
            throw Dialects.mistakeIn(source).orElse(e);
        }
    }

    private Syntax whole() throws BadExpression {
        Syntax whole = junction("||", 0);
        if (peek().kind() != Kind.END) {
            throw unexpected(sees(")") ? "no bracket is open" : "expected && or ||");
        }
        return whole;
    }

    private Syntax junction(String operator, int depth) throws BadExpression {
        List<Syntax> operands = new ArrayList<>();
        do {
            operands.add(operator.equals("||") ? junction("&&", depth) : comparison(depth));
        } while (take(operator));
        return operands.size() == 1 ? operands.get(0) : new Syntax.Junction(operator, List.copyOf(operands));
    }

    private Syntax comparison(int depth) throws BadExpression {
        Syntax left = remainder(depth);
        if (!seesComparison()) {
            return left;
        }
        String operator = tokens.get(at++).value();
        Syntax right = remainder(depth);
        if (seesComparison()) {
            throw unexpected("comparisons do not chain, so join them with &&");
        }
        return new Syntax.Comparison(left, operator, right);
    }

    private Syntax remainder(int depth) throws BadExpression {
        Syntax left = unary(depth);
        for (int deeper = depth + 1; take("%"); deeper++) {
            left = new Syntax.Remainder(left, unary(deeper));
        }
        return left;
    }

    private Syntax unary(int depth) throws BadExpression {
        if (depth > MAX_NESTING) {
            throw new BadExpression(
                    "it nests more than " + MAX_NESTING + " deep", peek().index(), Conditions.USE_A_METHOD);
        }
        if (take("!")) {
            return new Syntax.Not(unary(depth + 1));
        }
        if (take("(")) {
            Syntax inside = junction("||", depth + 1);
            if (!take(")")) {
                throw unexpected("expected )");
            }
            return inside;
        }
        return switch (peek().kind()) {
            case NAME -> name();
            case NUMBER -> number(tokens.get(at++));
            case TEXT -> new Syntax.Text(tokens.get(at++).value());
            case SYMBOL, END -> throw unexpected("expected a member, a number or 'text'");
        };
    }

    private Syntax name() throws BadExpression {
        List<String> parts = new ArrayList<>();
        do {
            if (peek().kind() != Kind.NAME) {
                throw unexpected("expected a member after the dot");
            }
            parts.add(tokens.get(at++).value());
            if (take("(") && !take(")")) {
                throw unexpected("a member takes no arguments, so compare with == or " + Conditions.USE_A_METHOD);
            }
        } while (take("."));
        Syntax.Name name = new Syntax.Name(List.copyOf(parts));
        return switch (name.dotted()) {
            case "true" -> new Syntax.Truth(true);
            case "false" -> new Syntax.Truth(false);
            case "null" -> new Syntax.Null();
            default -> name;
        };
    }

    private static Syntax number(Token token) throws BadExpression {
        String digits = token.value().replace("_", "").replace("L", "");
        try {
            if (!digits.contains(".")) {
                return new Syntax.Whole(Long.parseLong(digits));
            }
            double value = Double.parseDouble(digits);
            if (Double.isFinite(value)) {
                return new Syntax.Decimal(value);
            }
            throw new BadExpression("a number is too large", token.index(), "it must fit a double");
        } catch (NumberFormatException e) {
            throw new BadExpression("a number is too large", token.index(), "it must fit a long");
        }
    }

    private BadExpression unexpected(String expectation) {
        Token token = peek();
        String found = switch (token.kind()) {
            case END -> "end";
            case TEXT -> "text";
            default -> token.value();
        };
        String fix = switch (found.toLowerCase(Locale.ROOT)) {
            case "and" -> "write &&";
            case "or" -> "write ||";
            default -> expectation;
        };
        return new BadExpression("unexpected " + found, token.index(), fix);
    }

    private Token peek() {
        return tokens.get(at);
    }

    private boolean seesComparison() {
        return peek().kind() == Kind.SYMBOL && COMPARISONS.contains(peek().value());
    }

    private boolean sees(String symbol) {
        return peek().kind() == Kind.SYMBOL && peek().value().equals(symbol);
    }

    private boolean take(String symbol) {
        boolean seen = sees(symbol);
        if (seen) {
            at++;
        }
        return seen;
    }
}

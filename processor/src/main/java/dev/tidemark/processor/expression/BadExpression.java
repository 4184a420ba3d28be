package dev.tidemark.processor.expression;

/** One mistake in an expression. The message gives the cause and the fix. */
final class BadExpression extends Exception {
    private static final long serialVersionUID = 1L;

    BadExpression(String message) {
        super(message);
    }

    BadExpression(String cause, int index, String fix) {
        super(cause + " at column " + (index + 1) + "; " + fix);
    }
}

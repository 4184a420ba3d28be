package dev.tidemark.processor.model;

/** What a summary makes of a member's type. A box counts as its primitive. */
public enum ValueKind {
    BOOLEAN,
    CHAR,
    /** A {@code byte}, {@code short} or {@code int}. */
    INT,
    LONG,
    /** A {@code float} or {@code double}. */
    FLOATING,
    BIG_INTEGER,
    BIG_DECIMAL,
    /** Any other {@code Number}, known only by its {@code doubleValue()}. */
    NUMBER,
    /** A {@code CharSequence} that is kept as a {@code String}, since it may be reused and may have no equals. */
    TEXT,
    /** A supertype of {@code String}, such as {@code Object}. Those of its values that are text are kept likewise. */
    MAYBE_TEXT,
    OTHER;

    /** Returns whether a value fits a primitive cell. */
    public boolean isPrimitive() {
        return this == BOOLEAN || this == CHAR || isWhole() || this == FLOATING;
    }

    /** Returns whether this is a whole number that fits a {@code long}. */
    public boolean isWhole() {
        return this == INT || this == LONG;
    }

    /** Returns whether sums are kept as a {@code BigDecimal}. */
    public boolean isBig() {
        return this == BIG_INTEGER || this == BIG_DECIMAL;
    }

    /** Returns whether values can be added. */
    public boolean isNumber() {
        return isWhole() || isBig() || this == FLOATING || this == NUMBER;
    }
}

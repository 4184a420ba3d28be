package dev.tidemark.internal.operator;

/** Why an event cannot enter a step, in the words that every engine uses. */
public final class Refusals {
    private Refusals() {}

    public static String unrepresentable(Object event, long timestamp) {
        return event.getClass().getSimpleName() + ": the timestamp " + timestamp
                + " is so near the end of a long that its window cannot be represented";
    }

    public static String identityKey(Class<?> type) {
        return "A " + type.getTypeName() + " cannot be a key, or part of one, since it has no equals and hashCode of"
                + " its own; use a record, a list or text in its place"
                + (type == byte[].class ? ", such as HexFormat.of().formatHex(bytes)" : "");
    }

    public static NullPointerException nullKey(Object event) {
        return new NullPointerException("The key function gave null for a "
                + event.getClass().getSimpleName() + "; filter such events out, or give them a key");
    }
}

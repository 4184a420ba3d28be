package dev.tidemark.processor.time;

import java.util.Arrays;
import java.util.Optional;

/** The types that can hold an event's time. */
public enum TimeType {
    LONG("long", "java.lang.Long"),
    INT("int", "java.lang.Integer"),
    DOUBLE("double", "java.lang.Double"),
    BIG_DECIMAL("java.math.BigDecimal"),
    INSTANT("java.time.Instant"),
    OFFSET_DATE_TIME("java.time.OffsetDateTime"),
    ZONED_DATE_TIME("java.time.ZonedDateTime"),
    LOCAL_DATE_TIME("java.time.LocalDateTime"),
    LOCAL_DATE("java.time.LocalDate"),
    DATE("java.util.Date"),
    SQL_TIMESTAMP("java.sql.Timestamp"),
    PROTOBUF_TIMESTAMP("com.google.protobuf.Timestamp"),
    TEXT("java.lang.String", "java.lang.CharSequence");

    private final String name;
    private final String otherName;

    TimeType(String name) {
        this(name, name);
    }

    TimeType(String name, String otherName) {
        this.name = name;
        this.otherName = otherName;
    }

    /** Finds the type with exactly this name, such as {@code long} or {@code java.time.Instant}. */
    public static Optional<TimeType> named(String erasedQualifiedName) {
        return Arrays.stream(values())
                .filter(type -> type.name.equals(erasedQualifiedName) || type.otherName.equals(erasedQualifiedName))
                .findFirst();
    }

    /** Lists the types for an error message. */
    public static String supported() {
        return "long, int, double, their boxes, BigDecimal, Instant, OffsetDateTime, ZonedDateTime, LocalDateTime,"
                + " LocalDate, Date, java.sql.Timestamp, com.google.protobuf.Timestamp, String or any CharSequence,"
                + " and Optional of these";
    }

    /** Tells whether this is one of the types of number. */
    public boolean isNumber() {
        return this == LONG || this == INT || this == DOUBLE || this == BIG_DECIMAL;
    }

    boolean isLocal() {
        return this == LOCAL_DATE_TIME || this == LOCAL_DATE;
    }

    /** Names the type in a message, with its article. */
    String described() {
        String simpleName = name.substring(name.lastIndexOf('.') + 1);
        return this == TEXT ? "text" : ("iIO".indexOf(simpleName.charAt(0)) >= 0 ? "an " : "a ") + simpleName;
    }
}

package dev.tidemark.processor.pattern;

/** What a compiled parser can read from a text. */
enum Field {
    YEAR("year"),
    MONTH("month"),
    DAY("day"),
    DAY_OF_YEAR("dayOfYear"),
    DAY_OF_WEEK("dayOfWeek"),
    AM_PM("amPm"),
    HOUR("hour"),
    MINUTE("minute"),
    SECOND("second"),
    NANOS("nanos"),
    OFFSET("offset");

    private final String variable;

    Field(String variable) {
        this.variable = variable;
    }

    String variable() {
        return variable;
    }
}

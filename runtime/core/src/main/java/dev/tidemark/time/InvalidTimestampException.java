package dev.tidemark.time;

/** An event's time is missing or unreadable. A pipeline that throws this has not changed, and stays usable. */
public final class InvalidTimestampException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    /** Takes a message that names the class, the member, the value and the cause. */
    public InvalidTimestampException(String message) {
        super(message);
    }

    /** Also takes what the method that reads the time threw. */
    public InvalidTimestampException(String message, Throwable cause) {
        super(message, cause);
    }
}

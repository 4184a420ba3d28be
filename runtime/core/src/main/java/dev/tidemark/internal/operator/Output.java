package dev.tidemark.internal.operator;

/** Where an operator's results go. If it throws, the operator must not be used again. */
public interface Output {
    /** Takes a result, whose time is its window's last millisecond, or that of the event or timer behind it. */
    void result(Object result, long time);
}

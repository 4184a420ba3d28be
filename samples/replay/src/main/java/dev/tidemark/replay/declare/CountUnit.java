package dev.tidemark.replay.declare;

import java.math.BigDecimal;
import java.util.concurrent.TimeUnit;

/** What a time that is a number counts. */
public enum CountUnit {
    DAYS("d", TimeUnit.DAYS),
    HOURS("h", TimeUnit.HOURS),
    MINUTES("m", TimeUnit.MINUTES),
    SECONDS("s", TimeUnit.SECONDS),
    MILLISECONDS("ms", TimeUnit.MILLISECONDS),
    MICROSECONDS("us", TimeUnit.MICROSECONDS),
    /** 100 ns. {@code TimeUnit} has none such, so the record divides them by ten. */
    TICKS("ticks", TimeUnit.MICROSECONDS),
    NANOSECONDS("ns", TimeUnit.NANOSECONDS);

    final String option;
    final TimeUnit declared;

    CountUnit(String option, TimeUnit declared) {
        this.option = option;
        this.declared = declared;
    }

    /** Is exact enough to tell the year. */
    double roughMillis(BigDecimal amount) {
        return amount.doubleValue() * (this == TICKS ? 100 : declared.toNanos(1)) / 1e6;
    }
}

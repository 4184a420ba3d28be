package dev.tidemark.replay;

import dev.tidemark.window.Aggregate;
import java.math.BigDecimal;
import java.util.function.Function;

/** The count and the sum of a window. The sum is decimal, so that it neither rounds nor overflows. */
final class Totals {
    long count;
    private BigDecimal sum = BigDecimal.ZERO;

    Totals add(Totals other) {
        count += other.count;
        sum = sum.add(other.sum);
        return this;
    }

    String sumText() {
        return sum.stripTrailingZeros().toPlainString();
    }

    /** Counts events and adds up their amounts. */
    record Adding(Function<Object, Number> amount) implements Aggregate<Object, Totals, Totals> {
        @Override
        public Totals create() {
            return new Totals();
        }

        @Override
        public Totals add(Totals totals, Object event) {
            Number value = amount.apply(event);
            totals.count++;
            totals.sum = totals.sum.add(
                    value instanceof BigDecimal decimal ? decimal : BigDecimal.valueOf(value.longValue()));
            return totals;
        }

        @Override
        public Totals merge(Totals one, Totals other) {
            return one.add(other);
        }

        @Override
        public boolean mergesInAnyOrder() {
            return true;
        }

        @Override
        public Totals result(Totals totals) {
            return new Totals().add(totals);
        }
    }
}

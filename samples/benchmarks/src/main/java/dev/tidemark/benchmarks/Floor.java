package dev.tidemark.benchmarks;

import java.util.HashMap;
import java.util.Map;

/** The least that a keyed sum costs in plain Java: no time, no windows, no results. */
final class Floor {
    private Floor() {}

    static Map<String, long[]> sum(Tick[] events) {
        Map<String, long[]> sums = new HashMap<>();
        for (Tick event : events) {
            long[] sum = sums.get(event.key());
            if (sum == null) {
                sum = new long[1];
                sums.put(event.key(), sum);
            }
            sum[0] += event.value();
        }
        return sums;
    }
}

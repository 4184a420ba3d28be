package dev.tidemark.flink.internal.steps;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.internal.operator.TimeStore.Entry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.operators.StreamMap;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;

class KeyedTimeStoreTest {
    private final Random random = new Random(1);

    @Test
    @SuppressWarnings("try") // The harness's close throws Exception.
    void itAnswersAsASortedListDoesAtAnyDistanceAndLeavesNoStateBehind() throws Exception {
        StreamMap<String, String> operator = new StreamMap<>(key -> key);
        try (var harness = new KeyedOneInputStreamOperatorTestHarness<>(operator, key -> key, Types.STRING)) {
            harness.open();
            var store = new KeyedTimeStore<>(operator, "store", Types.INT);
            operator.setCurrentKey("key");
            List<Entry<Integer>> sorted = new ArrayList<>();
            for (int value = 0; value < 5000; value++) {
                long time = anyTime();
                store.add(time, value);
                sorted.add(new Entry<>(time, value));
                sorted.sort(Comparator.comparingLong(Entry::time));

                long from = anyTime();
                long to = anyTime();
                List<Entry<Integer>> upTo =
                        sorted.stream().filter(entry -> entry.time() <= to).toList();
                assertThat(store.latest(to)).isEqualTo(upTo.isEmpty() ? null : upTo.get(upTo.size() - 1));
                assertThat(store.between(from, to))
                        .isEqualTo(upTo.stream()
                                .filter(entry -> entry.time() >= from)
                                .toList());
                if (random.nextInt(50) == 0) {
                    store.dropBefore(from);
                    sorted.removeIf(entry -> entry.time() < from);
                }
            }
            assertThat(harness.numKeyedStateEntries()).isPositive();
            store.dropBefore(Long.MAX_VALUE);
            store.dropAt(Long.MAX_VALUE);
            assertThat(harness.numKeyedStateEntries()).isZero();
        }
    }

    /** Returns a time at any scale from zero or from the ends of a long, often an equal one. */
    private long anyTime() {
        return (random.nextBoolean() ? 0 : Long.MAX_VALUE) + (random.nextLong() >> random.nextInt(64));
    }
}

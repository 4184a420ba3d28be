package dev.tidemark.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.internal.store.TimeStore.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeStoreTest {
    private final Random random = new Random(1);
    private final List<Entry<Long>> sorted = new ArrayList<>();
    private long counted;
    private final TimeStore<Long> store = new TimeStore<>(values -> counted += values);

    @ParameterizedTest
    @ValueSource(strings = {"rising", "falling", "few", "anywhere"})
    void itAnswersAsASortedListDoesWhileItGrowsAndShrinks(String times) {
        for (long value = 0; value < 24_000; value++) {
            boolean growing = value / 8000 != 1;
            if (sorted.isEmpty() || random.nextInt(10) < (growing ? 9 : 1)) {
                add(anyTime(times, value), value);
            } else {
                assertThat(new Entry<>(store.firstTime(), store.first(), store.isFirstMarked()))
                        .isEqualTo(sorted.remove(0));
                store.removeFirst();
            }
            if (value % 50 == 0) {
                check(anyTime(times, value), anyTime(times, value));
            }
        }
        store.removeThrough(Long.MAX_VALUE);
        assertThat(store.isEmpty()).isTrue();
        assertThat(counted).isZero();
    }

    @Test
    void mergingBackwardsGivesEachValueAllLaterOnes() {
        for (long time = 1; time <= 5000; time++) {
            store.add(time, 1L);
            sorted.add(new Entry<>(time, 5001 - time, true));
        }
        store.mergeBackwards(Long::sum);
        assertThat(all()).isEqualTo(sorted);
    }

    @Test
    void theEventQueueKeepsTheOrderOfArrival() {
        EventQueue queue = new EventQueue();
        for (long value = 0; value < 5000; value++) {
            long time = random.nextInt(600) * 77L - 20_000;
            queue.add(time, "key", value);
            sorted.add(after(time), new Entry<>(time, value, false));
        }
        List<Entry<Long>> taken = new ArrayList<>();
        int groups = 0;
        for (; !queue.isEmpty(); groups++) {
            EventGroup group = queue.removeFirst();
            for (int index = 0; index < group.size(); index++) {
                taken.add(new Entry<>(group.time, (Long) group.event(index), false));
            }
        }
        assertThat(taken).isEqualTo(sorted);
        assertThat(groups).isEqualTo(600);
    }

    private void add(long time, long value) {
        boolean marked = random.nextBoolean();
        store.add(time, value, marked);
        sorted.add(after(time), new Entry<>(time, value, marked));
    }

    private void check(long from, long to) {
        assertThat(store.latest(to)).isEqualTo(after(to) == 0 ? null : sorted.get(after(to) - 1));
        boolean mark = random.nextInt(20) == 0;
        List<Long> expected = new ArrayList<>();
        sorted.replaceAll(entry -> entry.time() >= from && entry.time() <= to && expected.add(entry.value()) && mark
                ? new Entry<>(entry.time(), entry.value(), true)
                : entry);
        List<Long> visited = new ArrayList<>();
        assertThat(store.visit(from, to, mark, (time, value) -> visited.add(value)))
                .isEqualTo(!expected.isEmpty());
        assertThat(visited).isEqualTo(expected);
        assertThat(all()).isEqualTo(sorted);
        assertThat(counted).isEqualTo(sorted.size());
    }

    private List<Entry<Long>> all() {
        List<Entry<Long>> all = new ArrayList<>();
        store.forEach(all::add);
        return all;
    }

    private int after(long time) {
        int index = sorted.size();
        while (index > 0 && sorted.get(index - 1).time() > time) {
            index--;
        }
        return index;
    }

    private long anyTime(String times, long step) {
        return switch (times) {
            case "rising" -> step - random.nextInt(300);
            case "falling" -> random.nextInt(300) - step;
            case "few" -> random.nextInt(5);
            default -> (random.nextBoolean() ? 0 : Long.MAX_VALUE) + (random.nextLong() >> random.nextInt(64));
        };
    }
}

package dev.tidemark.replay;

import static java.util.Comparator.comparing;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileOrderTest {
    private record Row(int key, long time) {}

    /** Events of three keys in order of arrival, each up to three steps late. */
    private static List<Row> arrivals(int count) {
        Random random = new Random(count);
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            rows.add(new Row(i % 3, i * 1000L - random.nextInt(3000)));
        }
        return rows;
    }

    private static Optional<String> order(List<Row> rows, boolean keyIsPartition) {
        FileOrder order = new FileOrder("user", 3);
        rows.forEach(row -> order.add(keyIsPartition ? row.key() : 0, "k" + row.key(), row.time()));
        return order.otherThanArrival();
    }

    @ParameterizedTest
    @ValueSource(ints = {15, 100, 20_000})
    void eachOrderHasItsName(int count) {
        List<Row> rows = arrivals(count);
        assertThat(order(rows, false)).isEmpty();

        Collections.reverse(rows);
        assertThat(order(rows, false)).get().asString().startsWith("sorted newest first");

        Collections.reverse(rows);
        rows.sort(comparing(Row::key));
        assertThat(order(rows, false)).contains("sorted by \"user\" and not by arrival");
        assertThat(order(rows, true)).isEmpty();

        Collections.shuffle(rows, new Random(1));
        assertThat(order(rows, false)).get().asString().startsWith("shuffled");
    }

    @Test
    void keysThatComeAndGoAreInOrderOfArrival() {
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < 60_000; i++) {
            rows.add(new Row(i / 4, i / 4 * 1000L + i % 4 * 900L));
        }

        assertThat(order(rows, false)).isEmpty();
    }

    @Test
    void neitherAFewEventsNorALogThatStartsAgainAreCalledSorted() {
        for (int count : new int[] {60, 20_000}) {
            List<Row> rows = arrivals(count);
            Collections.rotate(rows, count / 2);

            assertThat(order(rows, false)).isEmpty();
        }
        assertThat(order(List.of(new Row(0, 9), new Row(0, 5), new Row(1, 2)), false))
                .isEmpty();
    }
}

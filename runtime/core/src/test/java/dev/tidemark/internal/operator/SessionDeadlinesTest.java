package dev.tidemark.internal.operator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.internal.state.DeadlineHeap;
import dev.tidemark.internal.state.Slots;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SessionDeadlinesTest {
    @ParameterizedTest
    @ValueSource(ints = {3, 100_000})
    void deadlinesComeInTheOrderOfOneHeapWhileTheirNumberGrowsAndShrinks(int spread) {
        Random random = new Random(spread);
        SessionDeadlines deadlines = new SessionDeadlines();
        DeadlineHeap heap = new DeadlineHeap();
        Slots ids = new Slots();
        for (int step = 0; step < 160_000; step++) {
            boolean growing = step / 40_000 % 2 == 0;
            long later = random.nextInt(50) == 0 ? Long.MAX_VALUE : step / 10 + random.nextInt(spread);
            if (heap.isEmpty() || random.nextInt(10) < (growing ? 6 : 1)) {
                int id = ids.take();
                heap.add(id, later, step);
                deadlines.add(id, later, step);
            } else if (random.nextInt(3) > 0) {
                int id = heap.earliestId();
                assertThat(deadlines.earliest()).isEqualTo(heap.earliest());
                assertThat(deadlines.earliestId()).isEqualTo(id);
                heap.remove(id);
                deadlines.remove(id);
                ids.give(id);
            } else {
                int id = heap.idAt(random.nextInt(heap.size()));
                if (later > heap.deadline(id)) {
                    heap.postpone(id, later);
                    deadlines.postpone(id, later);
                } else {
                    heap.noLaterThan(id, later);
                    deadlines.noLaterThan(id, later);
                }
            }
        }
        assertThat(deadlines.size()).isEqualTo(heap.size());
    }
}

package dev.tidemark.flink.internal.steps;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.flink.HarnessCluster;
import dev.tidemark.flink.JoinHarness;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.internal.store.TimeStore;
import dev.tidemark.testing.JoinScenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreCacheTest {
    private final Random random = new Random(1);

    @ParameterizedTest
    @ValueSource(strings = {"hashmap", "rocksdb"})
    void storesFarLargerThanTheCacheAnswerAsThoseInMemoryAndLeaveNoStateBehind(String backendName) throws Exception {
        JoinHarness harness = new JoinHarness(new JoinScenario(0), backendName).start(1, null);
        KeyedStateBackend<StableKey> backend =
                harness.subtasks.get(0).flink.getOperator().getKeyedStateBackend();
        StoreCache cache = new StoreCache(backend, 200);
        cache.declare("store", JoinHarness.pagesOf(HarnessCluster.serializer(Types.LONG)));
        List<TimeStore<Long>> inMemory = List.of(new TimeStore<>(count -> {}), new TimeStore<>(count -> {}));

        for (long step = 0; step < 12_000; step++) {
            int key = random.nextInt(10) == 0 ? 1 : 0;
            backend.setCurrentKey(new StableKey(key, "k" + key));
            long time = step - random.nextInt(500);
            int dice = random.nextInt(1000);
            List<Object> answers = new ArrayList<>();
            for (TimeStore<Long> store : List.of(inMemory.get(key), cache.<Long>store(0))) {
                answers.add(change(store, dice, time, step));
            }
            assertThat(answers.get(1)).isEqualTo(answers.get(0));
            cache.trim();
        }
        for (int key = 0; key < 2; key++) {
            backend.setCurrentKey(new StableKey(key, "k" + key));
            assertThat(all(cache.store(0)))
                    .hasSizeGreaterThan(key == 0 ? 4000 : 400)
                    .isEqualTo(all(inMemory.get(key)));
            cache.store(0).removeThrough(Long.MAX_VALUE);
            cache.trim();
        }
        try (var left = backend.getKeysAndNamespaces("store")) {
            assertThat(left).isEmpty();
        }
        harness.close();
    }

    private static Object change(TimeStore<Long> store, int dice, long time, long value) {
        if (dice < 2) {
            store.mergeBackwards(Long::sum);
        } else if (dice < 150) {
            List<Long> visited = new ArrayList<>();
            store.visit(time - 3000, time - 2990, /* mark= */ true, (at, each) -> visited.add(each));
            store.removeThrough(time - 7000);
            return visited;
        } else if (dice < 200 && !store.isEmpty()) {
            store.setLast(value);
        } else {
            store.add(time, value);
        }
        return String.valueOf(store.latest(time - 100));
    }

    private static List<TimeStore.Entry<Long>> all(TimeStore<Long> store) {
        List<TimeStore.Entry<Long>> all = new ArrayList<>();
        store.forEach(all::add);
        return all;
    }
}

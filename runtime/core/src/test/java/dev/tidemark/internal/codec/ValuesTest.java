package dev.tidemark.internal.codec;

import static dev.tidemark.internal.codec.Values.copy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.internal.codec.EveryType.Side;
import dev.tidemark.internal.type.Declared;
import dev.tidemark.join.Either;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What is written comes back, and behaves as it did. */
class ValuesTest {
    private record Job(int priority, String name) {}

    private record ByPriority() implements Comparator<Job> {
        @Override
        public int compare(Job one, Job other) {
            return Integer.compare(one.priority, other.priority);
        }
    }

    private record Index(List<String> all, Map<String, List<String>> byName) {}

    @Test
    void everyTypeComesBackAsTheSameClassWithTheSameContent() {
        List<Object> values = EveryType.values();
        assertThat(EveryType.showAll(copy(values))).isEqualTo(EveryType.showAll(values));
        assertThat(copy((Object) null)).isNull();
    }

    @Test
    void theSamplesHaveEveryTagAndNoTwoFormsShareOne() {
        Set<Integer> sampled = new HashSet<>(List.of(22, 23, 24, 87)); // The comparators, inside the sorted sets.
        // The kept snapshots of joins have an Either, which came after the file with all the other types.
        Stream.concat(EveryType.values().stream(), Stream.of(Either.left(1)))
                .map(value -> BuiltInCodecs.of(value.getClass()))
                .filter(codec -> codec != null)
                .forEach(codec -> sampled.add(codec.tag));
        assertThat(Stream.of(
                                ScalarCodecs.all(),
                                TimeCodecs.all(),
                                ArrayCodec.ofPrimitives(),
                                CollectionCodec.all(),
                                MapCodec.all(),
                                WrapperCodecs.all())
                        .flatMap(List::stream)
                        .filter(codec -> BuiltInCodecs.withTag(codec.tag).type == codec.type)
                        .map(codec -> codec.tag))
                .containsExactlyInAnyOrderElementsOf(sampled);
    }

    @Test
    void numbersAndTextCrossTheEdgesOfChunks() {
        Random random = new Random(1);
        List<Object> values = new ArrayList<>();
        for (int i = 0; i < 20_000; i++) {
            values.add(i % 3 == 0 ? "x\u00e9".repeat(random.nextInt(30)) : random.nextLong() >> random.nextInt(64));
        }
        values.add("long".repeat(50_000));
        ValueWriter out = new ValueWriter(Values.PLAIN);
        out.value(values, Declared.ANY);
        assertThat(out.chunks()).hasSizeGreaterThan(5);
        assertThat(new ValueReader(out.chunks()).value(Declared.ANY)).isEqualTo(values);
    }

    @Test
    void whatWasUnmodifiableStillIsAndKeepsItsOrder() {
        for (List<String> list : List.of(
                List.<String>of(),
                List.of("a"),
                List.of("a", "b", "c").subList(1, 3),
                Stream.of("a", null).toList(),
                Collections.<String>emptyList(),
                Collections.singletonList("a"),
                Collections.nCopies(2, "a"))) {
            assertThat(copy(list)).isEqualTo(list).isUnmodifiable();
        }
        for (Set<Integer> set : List.of(
                Set.<Integer>of(),
                Set.of(1),
                Set.of(5, 3, 9, 1),
                Collections.singleton(1),
                Collections.<Integer>emptySortedSet())) {
            assertThat(copy(set)).containsExactlyElementsOf(set);
            assertThatThrownBy(() -> copy(set).add(7)).isInstanceOf(UnsupportedOperationException.class);
        }
        for (Map<Integer, Integer> map : List.of(
                Map.<Integer, Integer>of(), Map.of(1, 2), Map.of(5, 1, 3, 1, 9, 1), Collections.singletonMap(1, 2))) {
            assertThat(copy(map)).containsExactlyEntriesOf(map).isUnmodifiable();
        }
    }

    @Test
    void aSortedCollectionKeepsItsComparatorEvenBehindAnUnmodifiableView() {
        TreeMap<String, Integer> map = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        map.put("Key", 1);
        SortedMap<String, Integer> sortedView = copy(Collections.unmodifiableSortedMap(map));
        assertThat(List.of(copy(map), copy(Collections.unmodifiableMap(map)), sortedView))
                .allSatisfy(back -> assertThat(back.get("KEY")).isOne());
        assertThat(copy(Collections.unmodifiableSet(new TreeSet<>(map.navigableKeySet())))
                        .contains("KEY"))
                .isTrue();
    }

    @Test
    void aPriorityQueueGivesItsTiesInTheSameOrder() {
        PriorityQueue<Job> queue = new PriorityQueue<>(new ByPriority());
        IntStream.range(0, 50).forEach(i -> queue.add(new Job(i * 7 % 3, "job " + i)));
        PriorityQueue<Job> back = copy(queue);
        while (!queue.isEmpty()) {
            assertThat(back.poll()).isEqualTo(queue.poll());
        }
    }

    @Test
    void aHashTableThatHasShrunkKeepsItsOrderAsItFillsAgain() {
        Map<Integer, Integer> map = new HashMap<>();
        IntStream.range(0, 1_000).forEach(i -> map.put(i, i));
        map.keySet().retainAll(Set.of(17, 32, 900));
        Set<Integer> set = new HashSet<>(2);
        set.add(3);
        Map<Integer, Integer> mapBack = copy(map);
        Set<Integer> setBack = copy(set);
        for (int key : new int[] {64, 5, 2_049}) {
            List.of(map, mapBack).forEach(each -> each.put(key, key));
            List.of(set, setBack).forEach(each -> each.add(key));
            assertThat(mapBack.keySet()).containsExactlyElementsOf(map.keySet());
            assertThat(setBack).containsExactlyElementsOf(set);
        }
    }

    @Test
    void aMapInOrderOfAccessStaysSo() {
        for (boolean byAccess : new boolean[] {true, false}) {
            Map<String, Integer> back = copy(new LinkedHashMap<>(16, 0.75f, byAccess));
            back.put("a", 1);
            back.put("b", 1);
            assertThat(back.get("a")).isOne();
            assertThat(back.keySet()).first().isEqualTo(byAccess ? "b" : "a");
        }
    }

    @Test
    void emptyEnumContainersKeepTheirEnum() {
        Map<Side, Integer> map = copy(new EnumMap<Side, Integer>(Side.class));
        map.put(Side.SELL, 1);
        assertThat(map).hasSize(1);
        assertThat(EnumSet.complementOf(copy(EnumSet.noneOf(Side.class)))).containsExactly(Side.values());
    }

    @Test
    void anObjectThatAValueHoldsTwiceComesBackAsOne() {
        List<String> shared = new ArrayList<>();
        Map<String, List<String>> byName = new LinkedHashMap<>();
        IntStream.range(0, 40).forEach(i -> byName.put("name " + i, new ArrayList<>()));
        byName.put("first", shared);
        byName.put("again", byName.get("name 30"));
        Index back = copy(new Index(shared, byName));
        assertThat(back.byName.get("first")).isSameAs(back.all);
        assertThat(back.byName.get("again"))
                .isSameAs(back.byName.get("name 30"))
                .isNotSameAs(back.all);
    }

    @Test
    void aCodecServesItsSubtypesAndWinsOverARecordButAnInheritedOneNotOverWhatIsBuiltIn() {
        Vocabulary asText = Values.with(new Vocabulary.Codec(
                Object.class, (value, out) -> out.writeUTF(value.toString()), in -> "read " + in.readUTF()));
        List<Object> values = Arrays.asList(1L, new Job(1, "a"), URI.create("b"), EnumSet.noneOf(Side.class));
        assertThat(Values.read(Values.write(values, asText), asText, Declared.ANY))
                .isEqualTo(List.of(1L, "read Job[priority=1, name=a]", "read b", Set.of()));
    }
}

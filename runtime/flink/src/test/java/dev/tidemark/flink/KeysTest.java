package dev.tidemark.flink;

import static dev.tidemark.flink.KeyJobs.MAP;
import static dev.tidemark.flink.KeyJobs.count;
import static dev.tidemark.flink.KeyJobs.countOneByOne;
import static dev.tidemark.flink.KeyJobs.finish;
import static dev.tidemark.flink.KeyJobs.lengths;
import static dev.tidemark.flink.KeyJobs.save;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.flink.internal.types.KeyBytes;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.testing.Event;
import dev.tidemark.window.WindowResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.functions.InvalidTypesException;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.types.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Equal keys are one key, also where Flink goes by their bytes. */
public class KeysTest {
    /** Release 0.1.0 wrote it on RocksDB and Flink 1.20.5, with one event for "bob ann" and two for "BB Aa". */
    private static final Path UNSORTED = Path.of("src/test/resources/savepoints/format-1-map-keys");

    /** The same events, with sorted keys. Never write either anew. */
    private static final Path SORTED = Path.of("src/test/resources/savepoints/sorted-map-keys");

    private static final boolean HAS_SETS = !EnvironmentInformation.getVersion().startsWith("1.");

    public record Team(Set<String> members) {
        public Team {
            members = Set.copyOf(members);
        }
    }

    public record Scores(String game, Map<String, Integer> points) {}

    @SuppressWarnings("ArrayRecordComponent") // The mistake that is to be refused.
    public record Blob(String name, byte[] content) {}

    public static final class NoEquals {
        public String name;
    }

    private static DataStream<Event> bothOrders(StreamExecutionEnvironment environment) {
        // "Aa" and "BB" have one hash code, so that even a HashSet keeps them in the order in which they came.
        List<Event> events = KeyJobs.events("ann bob", "bob ann", "Aa BB", "BB Aa");
        return ListSource.of(environment, events, Event.class, KeyJobs.STRATEGY);
    }

    private static Set<String> names(Event event) {
        return new LinkedHashSet<>(lengths(event).keySet());
    }

    @ParameterizedTest
    @ValueSource(strings = {"rocksdb", "BATCH"})
    void theOrderWithinASetOrMapDoesNotMatter(String backend) throws Exception {
        StreamExecutionEnvironment environment = KeyJobs.environment(backend);
        DataStream<Event> events = bothOrders(environment);
        List<Queue<? extends WindowResult<?, Long>>> results = new ArrayList<>();
        results.add(count(events, KeyJobs::lengths, MAP));
        results.add(countOneByOne(events, KeyJobs::lengths, MAP));
        results.add(countOneByOne(
                events,
                event -> new Scores("go", lengths(event)),
                Types.POJO(Scores.class, Map.of("game", Types.STRING, "points", MAP))));
        results.add(countOneByOne(
                events,
                event -> Tuple2.of(1, Row.of(List.of(Map.of("inner", lengths(event))))),
                Types.TUPLE(Types.INT, Types.ROW(Types.LIST(Types.MAP(Types.STRING, MAP))))));
        if (HAS_SETS) {
            results.add(countOneByOne(events, event -> Set.of(event.key().split(" ", -1)), Types.SET(Types.STRING)));
            results.add(countOneByOne(events, event -> new Team(names(event)), TypeInformation.of(Team.class)));
        }
        LocalFlink.execute(environment);

        assertThat(results)
                .allSatisfy(counts ->
                        assertThat(counts.stream().map(WindowResult::value)).containsExactly(2L, 2L));
    }

    @ParameterizedTest
    @ValueSource(strings = {"rocksdb", "BATCH"})
    void equalKeysThatKryoWritesDifferentlyFailTheJob(String backend) {
        StreamExecutionEnvironment environment = KeyJobs.environment(backend);
        countOneByOne(bothOrders(environment), KeysTest::names, Types.GENERIC(Set.class));

        assertThatThrownBy(() -> LocalFlink.execute(environment))
                .rootCause()
                .hasMessageContainingAll("Two equal keys of java.util.LinkedHashSet", "Kryo", "keyType(");
    }

    @Test
    void onTheHeapTheyAreOneKeyAndCanBeSaved() throws Exception {
        StreamExecutionEnvironment environment = KeyJobs.environment("hashmap");
        var counts = countOneByOne(bothOrders(environment), KeysTest::names, Types.GENERIC(Set.class));
        LocalFlink.execute(environment);
        assertThat(counts).extracting(WindowResult::value).containsExactly(2L, 2L);

        var serializer =
                StoredTypes.key(Types.GENERIC(Set.class)).createSerializer(new ExecutionConfig().getSerializerConfig());
        DataOutputSerializer out = new DataOutputSerializer(64);
        for (Event event : KeyJobs.events("ann bob", "bob ann")) {
            serializer.serialize(new StableKey(1, names(event)), out);
        }
        assertThat(out.length()).isPositive().isEven();
    }

    /** These bytes are part of the state format. */
    @Test
    void entriesAreWrittenInTheOrderOfTheirBytes() throws Exception {
        DataOutputSerializer out = new DataOutputSerializer(64);
        StoredTypes.key(MAP)
                .createSerializer(new ExecutionConfig().getSerializerConfig())
                .serialize(new StableKey(7, lengths(Event.of("aa é b", 0, 0))), out);

        assertThat(HexFormat.of().formatHex(out.getCopyOfBuffer()))
                .isEqualTo("00000007" + "00000003" + "02620000000001" + "02e9010000000001" + "0361610000000002");
    }

    @Test
    void unsortedKeysOfTheFirstReleaseGoOnFindingTheirStateOnRocksDb(@TempDir Path folder) throws Exception {
        Path next = save(UNSORTED, "rocksdb", folder, "bob ann", "BB Aa");
        assertThat(finish(next, "rocksdb", "bob ann", "BB Aa")).containsExactly(3L, 4L);
    }

    @Test
    void anotherOrderThenFailsTheJobWithAWayOutThatWorks(@TempDir Path folder) throws Exception {
        assertThatThrownBy(() -> finish(UNSORTED, "rocksdb", "Aa BB"))
                .rootCause()
                .hasMessageContainingAll("Two equal keys", "0.1.0", "restore it once with state.backend.type: hashmap");

        Path sorted = save(UNSORTED, "hashmap", folder, "ann bob");
        assertThat(finish(sorted, "rocksdb", "Aa BB", "BB Aa", "bob ann")).containsExactly(3L, 4L);
    }

    /** On the heap such a job ran rightly, but its timers would write their keys in another order than its windows. */
    @Test
    void anUnsortedKeyIsWrittenAgainAsItWasRead() throws Exception {
        var unsorted = KeyBytes.unsorted(plain());
        DataOutputSerializer stored = new DataOutputSerializer(64);
        plain().serialize(lengths(Event.of("b a", 0, 0)), stored);

        StableKey key = unsorted.read(1, new DataInputDeserializer(stored.getCopyOfBuffer()));
        DataOutputSerializer again = new DataOutputSerializer(64);
        unsorted.write(key, again);
        assertThat(again.getCopyOfBuffer()).isEqualTo(stored.getCopyOfBuffer());
    }

    @SuppressWarnings("unchecked")
    private static TypeSerializer<Object> plain() {
        return (TypeSerializer<Object>)
                (TypeSerializer<?>) MAP.createSerializer(new ExecutionConfig().getSerializerConfig());
    }

    @Test
    void theKeptSavepointWithSortedKeysRestores() throws Exception {
        assertThat(finish(SORTED, "rocksdb", "Aa BB", "BB Aa", "ann bob")).containsExactly(2L, 4L);
    }

    @Test
    void aKeyThatIsEqualOnlyToItselfIsRefusedWhenTheJobIsBuilt() {
        DataStream<Event> events = bothOrders(KeyJobs.environment("hashmap"));
        TypeInformation<?> bytes = Types.PRIMITIVE_ARRAY(Types.BYTE);
        List<TypeInformation<?>> types = new ArrayList<>(List.of(
                bytes,
                Types.OBJECT_ARRAY(Types.STRING),
                TypeInformation.of(Blob.class),
                TypeInformation.of(NoEquals.class),
                Types.TUPLE(Types.STRING, Types.LIST(bytes)),
                Types.MAP(Types.STRING, bytes)));
        if (HAS_SETS) {
            types.add(Types.SET(bytes));
        }

        assertThat(types)
                .allSatisfy(type -> assertThatThrownBy(() -> count(events, Event::key, type))
                        .isInstanceOf(InvalidTypesException.class)
                        .hasMessageContainingAll("The type of the key is", "cannot be a key", "use a record"));
    }
}

package dev.tidemark.internal.codec;

import static dev.tidemark.internal.codec.Values.bytes;
import static dev.tidemark.internal.codec.Values.read;
import static dev.tidemark.internal.codec.Values.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.internal.type.Declared;
import dev.tidemark.testing.Allocation;
import java.io.DataInput;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** What cannot be written or read is refused with the cause, and bad bytes cost little and run nothing. */
class RefusalsTest {
    private static final List<String> RAN = new CopyOnWriteArrayList<>();
    private static final String HERE = RefusalsTest.class.getName() + "$";

    record Point(int x, List<String> tags) {}

    private record Holder(Map<String, Object> things) {}

    private enum Colour {
        RED
    }

    static final class Ordinary {
        static {
            RAN.add("Ordinary");
        }

        private Ordinary() {}
    }

    record Stranger() {
        static {
            RAN.add("Stranger");
        }
    }

    enum StrangeEnum {
        ONE;

        static {
            RAN.add("StrangeEnum");
        }
    }

    @Test
    void aTypeThatNeedsACodecIsNamedWithItsPlaceAndTheFix() {
        assertThatThrownBy(() -> write(new Holder(Map.of("a", new StringJoiner(",")))))
                .hasMessage(
                        "java.util.StringJoiner cannot be stored field by field, since its fields belong to the JDK (in"
                                + " Holder.things). To store it, add"
                                + " codec(StringJoiner.class, ...) to the pipeline's builder.");
        assertThatThrownBy(() -> write(new TreeSet<>(Comparator.comparing(String::length))))
                .hasMessageContaining("Make it an enum constant or a record");
        assertThatThrownBy(() -> write(new HashMap<>().keySet())).hasMessageContaining("is a view");
    }

    @Test
    @SuppressWarnings("UnnecessaryAsync")
    void aViewIsRefusedAlsoWhereItHasTheClassOfASetOfItsOwn() {
        List<Set<Integer>> views = new ArrayList<>();
        for (NavigableSet<Integer> set :
                List.of(new TreeSet<>(List.of(1, 2, 3)), new ConcurrentSkipListSet<>(List.of(1, 2, 3)))) {
            views.addAll(List.of(set.descendingSet(), set.headSet(3), set.tailSet(0), set.subSet(7, 9)));
            assertThat(read(write(set))).isEqualTo(set).hasSameClassAs(set);
        }
        var map = new ConcurrentHashMap<>(Map.of(1, "a"));
        views.addAll(List.of(map.keySet(), map.keySet("b")));

        for (Set<Integer> view : views) {
            assertThatThrownBy(() -> write(new Holder(Map.of("view", view))))
                    .hasMessageContainingAll("is a view", "(in Holder.things)", "Keep a copy");
            // An element of a set never changes, so a copy is as good.
            assertThat(read(write(Set.of(view)))).isEqualTo(Set.of(view));
        }
    }

    @Test
    void aValueThatHoldsItselfIsRefusedAndTheDeepestThatIsWrittenIsRead() {
        List<Object> loop = new ArrayList<>();
        loop.add(loop);
        assertThatThrownBy(() -> write(loop)).hasMessageContaining("holds itself");
        Object deep = "core";
        for (int i = 0; i < ValueWriter.DEEPEST; i++) {
            deep = List.of(deep);
        }
        assertThat(read(write(deep))).isEqualTo(deep);
    }

    @Test
    void aClassOrAConstantThatIsGoneIsRefusedOnceAValueNeedsIt() {
        assertThat(read(Values.concat(table(UserTypeCodec.FIELDS, "Gone"), new byte[] {TypeCodec.NULL})))
                .isNull();
        assertThatThrownBy(() -> read(withValue(table(UserTypeCodec.FIELDS, "Gone"))))
                .hasMessageEndingWith("no such class now");
        assertThatThrownBy(() -> read(withValue(table(UserTypeCodec.ENUM, "Colour", "BLUE"))))
                .hasMessageContaining("Colour.BLUE");
        assertThat(read(Values.concat(
                        table(UserTypeCodec.ENUM, "Colour", "RED"), new byte[] {TypeCodec.FIRST_USER_TAG, 0})))
                .isEqualTo(Colour.RED);
    }

    @Test
    void noClassIsInitialisedForBeingNamedOrForAPlaceThatItDoesNotFit() {
        assertThatThrownBy(() -> read(withValue(table(UserTypeCodec.FIELDS, "Ordinary"))))
                .hasMessageEndingWith("do not lead to that class");
        assertThatThrownBy(() -> read(withValue(table(UserTypeCodec.ENUM, "Ordinary"))))
                .hasMessageEndingWith("which that class is not");
        // An array has no details, so the tag of a value takes the place of their count.
        byte[] array = table(UserTypeCodec.ARRAY, "Ordinary");
        array[array.length - 1] = TypeCodec.FIRST_USER_TAG;
        assertThatThrownBy(() -> read(array)).hasMessageEndingWith("which that class is not");
        Declared texts = Declared.of(List.class, Declared.of(String.class));
        for (byte[] table :
                List.of(table(UserTypeCodec.FIELDS, "Stranger"), table(UserTypeCodec.ENUM, "StrangeEnum", "ONE"))) {
            assertThat(read(Values.concat(table, new byte[] {TypeCodec.NULL}))).isNull();
            byte[] inList = Values.concat(table, new byte[] {52, 1, TypeCodec.FIRST_USER_TAG, 0});
            assertThatThrownBy(() -> read(inList, Values.PLAIN, texts))
                    .hasMessageEndingWith("now has a java.lang.String");
            assertThatThrownBy(() -> read(inList, Values.PLAIN, Declared.of(Long.class)))
                    .hasMessageEndingWith("now has a java.lang.Long");
        }
        assertThat(RAN).isEmpty();
    }

    @Test
    void listsInsideListsCannotEachClaimAllTheBytes() {
        byte[] nested = bytes(out -> {
            out.count(0);
            for (int i = 0; i < 150; i++) {
                out.unsigned(52);
                out.count(100_000);
            }
            out.bytes(new byte[100_000]);
        });
        assertThat(Allocation.bytesOnceWarm(() ->
                        assertThatThrownBy(() -> read(nested)).hasMessageContaining("more items than it has bytes")))
                .isLessThan(1 << 20);
    }

    @Test
    void aHashTableThatClaimsAHugeCapacityGetsASmallOne() {
        byte[] huge = {0, 63, 1, 30, 3, 2};
        assertThat(Allocation.bytesOnceWarm(() -> read(huge))).isLessThan(10_000);
    }

    @Test
    void nestingAndSharingInKeysAreBounded() {
        byte[] deep = bytes(out -> {
            out.count(0);
            for (int i = 0; i < 100_000; i++) {
                out.unsigned(84);
            }
        });
        assertThatThrownBy(() -> read(deep)).hasMessageContaining("nested too deeply");
        byte[] listThenSetOfIt = {0, 52, 2, 52, 0, 64, 1, TypeCodec.SAME, 0};
        assertThatThrownBy(() -> read(listThenSetOfIt)).hasMessageContaining("a key refers to another value");
    }

    @Test
    void aCodecThatIsMissingOrReadsOtherThanItWroteIsNamed() {
        byte[] written = write(new StringJoiner(","), codec(DataInput::readInt));
        assertThatThrownBy(() -> read(written)).hasMessageContaining("a codec for java.util.StringJoiner wrote");
        assertThatThrownBy(() -> read(written, codec(DataInput::readShort), Declared.ANY))
                .hasMessageEndingWith("left 2 bytes of a value unread");
        assertThatThrownBy(() -> read(written, codec(DataInput::readLong), Declared.ANY))
                .hasMessageEndingWith("threw java.io.EOFException");
        assertThatThrownBy(() -> read(written, codec(in -> null), Declared.ANY)).hasMessageEndingWith("gave null");
    }

    private static Vocabulary codec(Vocabulary.Read read) {
        return Values.with(new Vocabulary.Codec(StringJoiner.class, (value, out) -> out.writeInt(1), read));
    }

    private static byte[] withValue(byte[] table) {
        return Values.concat(table, new byte[] {TypeCodec.FIRST_USER_TAG, 0});
    }

    private static byte[] table(int kind, String name, String... lines) {
        return bytes(out -> {
            out.count(1);
            out.unsigned(kind);
            out.text(HERE + name);
            out.count(lines.length);
            List.of(lines).forEach(out::text);
        });
    }
}

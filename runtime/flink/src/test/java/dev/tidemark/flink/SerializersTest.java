package dev.tidemark.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.annotations.summary.Last;
import dev.tidemark.annotations.summary.Summary;
import dev.tidemark.flink.Orders.Order;
import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.spi.Row;
import dev.tidemark.spi.RowFold;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The serializers of results, summaries and rows, without a cluster. */
class SerializersTest {
    private final TypeSerializer<Object> results =
            serializerOf(StoredTypes.result(Types.STRING, Types.LIST(Types.LONG)));

    @ParameterizedTest
    @EnumSource(Firing.class)
    void aResultKeepsItsFiringWhateverItsBounds(Firing firing) throws IOException {
        for (long[] bounds :
                new long[][] {{0, 10}, {Long.MIN_VALUE, Long.MAX_VALUE}, {Long.MAX_VALUE, Long.MIN_VALUE}}) {
            var result = WindowResult.of("a", bounds[0], bounds[1], List.of(5L), 7, firing);
            for (Object again : List.of(results.copy(result), read(results, bytes(results, result)))) {
                assertThat(again).isEqualTo(result);
                assertThat(((WindowResult<?, ?>) again).firing()).isEqualTo(firing);
                assertThat(((WindowResult<?, ?>) again).watermark()).isEqualTo(7);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Firing.class)
    void aResultKeepsANullValue(Firing firing) throws IOException {
        var result = WindowResult.of("a", 0, 10, null, 7, firing);
        for (Object again : List.of(results.copy(result), read(results, bytes(results, result)))) {
            assertThat(again).isEqualTo(result);
            assertThat(((WindowResult<?, ?>) again).firing()).isEqualTo(firing);
        }
    }

    @Test
    void aResultOnTimeHasTheBytesOfFormat1() throws IOException {
        DataOutputSerializer format1 = new DataOutputSerializer(64);
        serializerOf(Types.STRING).serialize("a", format1);
        format1.writeLong(0);
        format1.writeLong(10);
        serializerOf(Types.LIST(Types.LONG)).serialize(List.of(5L), format1);
        format1.writeLong(7);

        assertThat(bytes(results, WindowResult.of("a", 0, 10, List.of(5L), 7))).isEqualTo(format1.getCopyOfBuffer());
    }

    @Test
    @SuppressWarnings("unchecked")
    void aCopyOfARowSharesNothingThatCanChange() throws IOException {
        var fold = (RowFold<Order, Orders.Sales>) Orders_SalesAggregate.create();
        TypeSerializer<Object> rows =
                serializerOf(typesOf(Orders_SalesAggregate.create()).state());
        assertThat(((Row) read(rows, bytes(rows, fold.create()))).isEmpty()).isTrue();
        Row row = fold.addAt(fold.add(fold.create(), Orders.ALL.get(0)), Orders.ALL.get(1), 1);
        Orders.Sales before = fold.result((Row) read(rows, bytes(rows, row)));
        assertThat(before).isEqualTo(fold.result(row));

        Row copy = (Row) rows.copy(row);
        fold.result(row).lines().get(0).f1 = -1;
        Orders.ALL.forEach(order -> fold.add(row, order));

        assertThat(fold.result(copy)).isEqualTo(before);
    }

    @Test
    void storedRowsOfOtherFiguresAreRefusedWithOnlyThoseThatDiffer() {
        var stored = serializerOf(
                typesOf(SummarySavepointTest_TotalsAggregate.create()).state());
        var now = serializerOf(
                typesOf(SummarySavepointTest_ChangedAggregate.create()).state());

        assertThatThrownBy(() -> now.snapshotConfiguration().resolveSchemaCompatibility(stored.snapshotConfiguration()))
                .hasMessageContainingAll(
                        "figures of the job's aggregate have changed", "edge: @Min", "edge: @Max", "keepWhatFits()")
                .hasMessageNotContaining("orders");
    }

    @Test
    void aStoredSummaryThatLacksAComponentIsRefusedWithTheDifference() throws IOException {
        var now = serializerOf(typesOf(Orders_SalesAggregate.create()).value()).snapshotConfiguration();
        DataOutputSerializer out = new DataOutputSerializer(64);
        TypeSerializerSnapshot.writeVersionedSnapshot(out, now);
        byte[] earlier = new String(out.getCopyOfBuffer(), StandardCharsets.ISO_8859_1)
                .replace("long buyers", "long owners")
                .getBytes(StandardCharsets.ISO_8859_1);
        TypeSerializerSnapshot<Object> stored = TypeSerializerSnapshot.readVersionedSnapshot(
                new DataInputDeserializer(earlier), getClass().getClassLoader());

        assertThatThrownBy(() -> now.resolveSchemaCompatibility(stored))
                .hasMessageContainingAll("Orders$Sales", "owners", "buyers", "keepWhatFits()");
    }

    @Summary(Order.class)
    record Anything(@Last("shop") Object last) {}

    @Test
    void aValueThatOnlyItsDeclaredTypeHidFromTheCheckIsNamed() {
        TypeSerializer<Object> summaries =
                serializerOf(typesOf(SerializersTest_AnythingAggregate.create()).value());

        assertThatThrownBy(() -> bytes(summaries, new Anything(Locale.ROOT)))
                .hasMessageContainingAll("java.util.Locale", "declared as java.lang.Object", "Declare the member");
    }

    private static JobTypes typesOf(Aggregate<Order, ?, ?> aggregate) {
        var job = Orders.job(Windows.tumbling(Duration.ofMinutes(1)), aggregate);
        return JobTypes.of(job.plan(), TypeInformation.of(Order.class), Map.of(), null, /* keepWhatFits= */ false);
    }

    @SuppressWarnings("unchecked")
    private static TypeSerializer<Object> serializerOf(TypeInformation<?> type) {
        return (TypeSerializer<Object>) type.createSerializer(new ExecutionConfig().getSerializerConfig());
    }

    private static byte[] bytes(TypeSerializer<Object> serializer, Object value) throws IOException {
        DataOutputSerializer out = new DataOutputSerializer(64);
        serializer.serialize(value, out);
        return out.getCopyOfBuffer();
    }

    private static Object read(TypeSerializer<Object> serializer, byte[] bytes) throws IOException {
        DataInputDeserializer in = new DataInputDeserializer(bytes);
        Object value = serializer.deserialize(in);
        assertThat(in.available()).isZero();
        return value;
    }
}

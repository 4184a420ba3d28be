package dev.tidemark.flink;

import dev.tidemark.flink.internal.operators.Placement;
import dev.tidemark.flink.internal.types.NestingType;
import dev.tidemark.flink.internal.types.TableRows;
import dev.tidemark.window.WindowResult;
import java.util.Objects;
import org.apache.flink.api.common.functions.InvalidTypesException;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.types.Row;
import org.jspecify.annotations.Nullable;

/**
 * Goes on from the results of {@link TidemarkFlink#run} with Flink's own API. Flink cannot infer the type of {@code
 * WindowResult::key} or {@code WindowResult::value}, so these methods take it from the stream.
 *
 * <p>Each throws an {@link InvalidTypesException} if the stream has lost the type that {@code run} gave it. A {@code
 * filter} or a repartitioning keeps that type; after a {@code map}, add {@code returns(results.getType())}.
 */
public final class FlinkResults {
    private FlinkResults() {}

    /**
     * Does {@code results.keyBy(WindowResult::key)}. Flink's own rules for keys apply, so the key must not be or hold an
     * enum.
     *
     * @throws IllegalArgumentException if the job has no {@code keyBy}
     */
    public static <K, V> KeyedStream<WindowResult<K, V>, K> byKey(DataStream<WindowResult<K, V>> results) {
        TypeInformation<K> key = part(results, 0);
        if (key.equals(Types.VOID)) {
            throw new IllegalArgumentException("These results have no key; add keyBy to the job");
        }
        return results.keyBy(WindowResult::key, key);
    }

    /**
     * Does {@code results.map(WindowResult::value)}. Most of Flink's types cannot be null, so a null value fails the
     * job; filter such results out first.
     */
    public static <K extends @Nullable Object, V> SingleOutputStreamOperator<V> values(
            DataStream<WindowResult<K, V>> results) {
        TypeInformation<V> value = part(results, 1);
        return Placement.after(results, input -> input.map(FlinkResults::valueOf, value))
                .name("Window values");
    }

    /**
     * Returns the results as rows, for {@code StreamTableEnvironment.fromDataStream}. The columns are {@code window_key}
     * (if the job has keys), {@code window_start}, {@code window_end} and {@code window_firing}. Then comes a column for
     * each figure of a summary, or {@code window_value} for any other aggregate.
     *
     * <p>An empty optional becomes null. An enum, a {@code char}, a {@code UUID} and a {@code java.time} value that SQL
     * has no type for become text.
     */
    public static <K extends @Nullable Object, V> SingleOutputStreamOperator<Row> rows(
            DataStream<WindowResult<K, V>> results) {
        TableRows rows = new TableRows(typeOf(results));
        return Placement.after(results, input -> input.map(rows::map, rows.type()))
                .name("Window rows");
    }

    private static <K extends @Nullable Object, V> V valueOf(WindowResult<K, V> result) {
        return Objects.requireNonNull(
                result.value(),
                () -> "FlinkResults.values cannot pass on the null of " + result
                        + "; put filter(result -> result.value() != null) before it");
    }

    @SuppressWarnings("unchecked") // The parts are the types of K and V.
    private static <P> TypeInformation<P> part(DataStream<?> results, int index) {
        return (TypeInformation<P>) typeOf(results).part(index);
    }

    private static NestingType<?> typeOf(DataStream<?> results) {
        TypeInformation<?> type =
                Objects.requireNonNull(results, "The stream is null").getType();
        if (type instanceof NestingType<?> ours) {
            return ours;
        }
        throw new InvalidTypesException("The stream has the type " + type + ", which does not tell its keys and values."
                + " Pass the stream that TidemarkFlink.run returned, or give this one that stream's type with"
                + " returns(results.getType())");
    }
}

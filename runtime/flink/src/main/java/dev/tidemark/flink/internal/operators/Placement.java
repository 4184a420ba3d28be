package dev.tidemark.flink.internal.operators;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.operators.ChainingStrategy;
import org.apache.flink.streaming.api.transformations.PartitionTransformation;
import org.apache.flink.streaming.api.transformations.PhysicalTransformation;
import org.apache.flink.streaming.api.transformations.UnionTransformation;
import org.apache.flink.streaming.runtime.partitioner.ForwardPartitioner;

/**
 * Adds an operator so that it gets the records of each subtask before it in their order.
 *
 * <p>Behind one operator it has that one's parallelism, and is chained to it. Behind a union it has the parallelism of
 * the widest part. Flink would then deal out the records of the other parts in turn, which lets those of one key
 * overtake each other, so each part gets an {@link OrderedPartitioner}. An operator for each part would save that
 * hop, but would move the ids that Flink generates for the user's operators, and savepoints find state by those.
 */
public final class Placement {
    private Placement() {}

    /** Adds the operator that the function makes. A partitioning that the user gave the stream stays. */
    public static <T, R> SingleOutputStreamOperator<R> after(
            DataStream<T> stream, Function<DataStream<T>, SingleOutputStreamOperator<R>> operator) {
        return add(stream, orderParts(stream.getTransformation()), operator);
    }

    /** As {@link #after}, for an operator before a {@code keyBy}, which on Flink replaces any other partitioning. */
    public static <T, R> SingleOutputStreamOperator<R> beforeKeyBy(
            DataStream<T> stream, Function<DataStream<T>, SingleOutputStreamOperator<R>> operator) {
        Transformation<T> input = stream.getTransformation();
        boolean shuffles = input instanceof UnionTransformation<T>
                || (input instanceof PartitionTransformation<T> given
                        && !(given.getPartitioner() instanceof ForwardPartitioner<T>));
        return add(stream, shuffles ? ordered(input) : input, operator);
    }

    private static <T, R> SingleOutputStreamOperator<R> add(
            DataStream<T> stream,
            Transformation<T> input,
            Function<DataStream<T>, SingleOutputStreamOperator<R>> operator) {
        SingleOutputStreamOperator<R> added = operator.apply(new DataStream<>(stream.getExecutionEnvironment(), input));
        // A parallelism of -1 is left to the cluster, and counts as the widest.
        Transformation<?> widest = senders(input)
                .max(Comparator.comparingLong(sender -> Integer.toUnsignedLong(sender.getParallelism())))
                .orElseThrow();
        PhysicalTransformation<R> placed = (PhysicalTransformation<R>) added.getTransformation();
        placed.setParallelism(widest.getParallelism(), widest.isParallelismConfigured());
        // On Flink 1.20 an operator of ours is not chained by default.
        placed.setChainingStrategy(ChainingStrategy.ALWAYS);
        return added;
    }

    private static Stream<Transformation<?>> senders(Transformation<?> input) {
        return input instanceof UnionTransformation<?> || input instanceof PartitionTransformation<?>
                ? input.getInputs().stream().flatMap(Placement::senders)
                : Stream.of(input);
    }

    @SuppressWarnings("unchecked") // The parts of a union have its type.
    private static <T> Transformation<T> orderParts(Transformation<T> input) {
        if (!(input instanceof UnionTransformation<T>)) {
            return input;
        }
        List<Transformation<T>> parts = input.getInputs().stream()
                .map(part -> (Transformation<T>) part)
                .map(part -> part instanceof UnionTransformation<T> || part instanceof PartitionTransformation<T>
                        ? orderParts(part)
                        : ordered(part))
                .toList();
        return new UnionTransformation<>(parts);
    }

    private static <T> Transformation<T> ordered(Transformation<T> input) {
        return new PartitionTransformation<>(input, new OrderedPartitioner<>());
    }
}

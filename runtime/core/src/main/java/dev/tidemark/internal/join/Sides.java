package dev.tidemark.internal.join;

import dev.tidemark.internal.operator.Refusals;
import dev.tidemark.internal.progress.StrategyByPartition;
import dev.tidemark.join.Either;
import dev.tidemark.pipeline.Job;
import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.DeclaredStrategy;
import dev.tidemark.time.StreamClock;
import dev.tidemark.time.TimestampAssigner;
import dev.tidemark.watermark.GeneratorState;
import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.watermark.WatermarkOutput;
import dev.tidemark.watermark.WatermarkStrategy;
import java.io.Serializable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The two streams of a join, as one stream of {@link Either}. This is the strategy in the job's plan, and it also gives
 * the plan its filter and its key. Even partitions are the left side's, and odd ones the right's.
 */
public record Sides<L, R>(Side<L> left, Side<R> right)
        implements DeclaredStrategy<Either<L, R>>, StrategyByPartition<Either<L, R>> {
    /** One stream, as the user declared it. */
    public record Side<T>(
            WatermarkStrategy<T> strategy, Job.@Nullable Filter<? super T> filter, Job.KeyFunction<? super T, ?> key)
            implements Serializable {
        private boolean passes(T event) {
            return filter == null || filter.test(event);
        }

        private Object keyOf(T event) {
            Object value = key.apply(event);
            if (value == null) {
                throw Refusals.nullKey(event);
            }
            return value;
        }
    }

    /** Returns the first partition of an event's side. */
    public static int firstPartitionOf(Object event) {
        return ((Either<?, ?>) event).isLeft() ? 0 : 1;
    }

    /** Refuses an event for a partition of the other side, whose generator could not read it. */
    public static void checkPartition(int partition, Object event) {
        if ((partition & 1) != firstPartitionOf(event)) {
            throw new IllegalArgumentException("A " + (firstPartitionOf(event) == 0 ? "left" : "right")
                    + " event was pushed to partition " + partition
                    + ". In a join, even partitions are the left side's, and odd ones the right's.");
        }
    }

    public Job.@Nullable Filter<Either<L, R>> filter() {
        if (left.filter == null && right.filter == null) {
            return null;
        }
        return event -> event.isLeft() ? left.passes(event.left()) : right.passes(event.right());
    }

    public Job.KeyFunction<Either<L, R>, Object> key() {
        return event -> event.isLeft() ? left.keyOf(event.left()) : right.keyOf(event.right());
    }

    @Override
    public Declaration declaration() {
        return Declaration.ofJoin(Declaration.of(left.strategy), Declaration.of(right.strategy));
    }

    @Override
    public TimestampAssigner<Either<L, R>> createTimestampAssigner() {
        return createTimestampAssigner(StreamClock.system());
    }

    @Override
    public TimestampAssigner<Either<L, R>> createTimestampAssigner(StreamClock clock) {
        return new Assigner<>(
                left.strategy.createTimestampAssigner(clock), right.strategy.createTimestampAssigner(clock));
    }

    @Override
    public WatermarkGenerator<Either<L, R>> createWatermarkGenerator(Context context) {
        throw new UnsupportedOperationException(
                "Each side of a join has watermarks of its own. Give each stream the strategy of its side.");
    }

    @Override
    public WatermarkGenerator<Either<L, R>> createWatermarkGenerator(int partition, Context context) {
        return partition % 2 == 0
                ? new Generator<Either<L, R>, L>(left.strategy.createWatermarkGenerator(context), each -> each.left())
                : new Generator<Either<L, R>, R>(
                        right.strategy.createWatermarkGenerator(context), each -> each.right());
    }

    private record Assigner<L, R>(TimestampAssigner<L> left, TimestampAssigner<R> right)
            implements TimestampAssigner<Either<L, R>> {
        @Override
        public long extractTimestamp(Either<L, R> event, long recordTimestamp) {
            return event.isLeft()
                    ? left.extractTimestamp(event.left(), recordTimestamp)
                    : right.extractTimestamp(event.right(), recordTimestamp);
        }

        @Override
        public String whySkipped(Either<L, R> event, long recordTimestamp) {
            return event.isLeft()
                    ? left.whySkipped(event.left(), recordTimestamp)
                    : right.whySkipped(event.right(), recordTimestamp);
        }
    }

    private record Generator<E, T>(WatermarkGenerator<T> side, Function<E, T> unwrap) implements WatermarkGenerator<E> {
        @Override
        public void onEvent(E event, long eventTimestamp, WatermarkOutput output) {
            side.onEvent(unwrap.apply(event), eventTimestamp, output);
        }

        @Override
        public void onPeriodicEmit(WatermarkOutput output) {
            side.onPeriodicEmit(output);
        }

        @Override
        public void saveState(GeneratorState state) {
            side.saveState(state);
        }

        @Override
        public void restoreState(GeneratorState state) {
            side.restoreState(state);
        }
    }
}

package dev.tidemark.flink.internal.steps;

import org.apache.flink.api.dag.Transformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.operators.ChainingStrategy;
import org.apache.flink.streaming.api.transformations.PhysicalTransformation;

/** Puts an operator into the task of the one before it. */
public final class Placement {
    private Placement() {}

    /** Gives it that one's parallelism, and lets it be chained, which on Flink 1.20 an operator of ours is not. */
    public static <T> SingleOutputStreamOperator<T> beside(
            DataStream<?> before, SingleOutputStreamOperator<T> operator) {
        Transformation<?> input = before.getTransformation();
        PhysicalTransformation<T> added = (PhysicalTransformation<T>) operator.getTransformation();
        added.setParallelism(input.getParallelism(), input.isParallelismConfigured());
        added.setChainingStrategy(ChainingStrategy.ALWAYS);
        return operator;
    }
}

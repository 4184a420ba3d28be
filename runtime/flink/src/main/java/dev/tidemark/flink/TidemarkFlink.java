package dev.tidemark.flink;

import dev.tidemark.flink.internal.operators.Gate;
import dev.tidemark.flink.internal.operators.GateOperator;
import dev.tidemark.flink.internal.operators.Placement;
import dev.tidemark.flink.internal.watermarks.FlinkStrategy;
import dev.tidemark.join.Either;
import dev.tidemark.pipeline.Job;
import dev.tidemark.watermark.WatermarkStrategy;
import java.util.Objects;
import org.apache.flink.api.common.functions.InvalidTypesException;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/**
 * Puts a strategy, or a whole job, on Apache Flink 1.20.1 or newer.
 *
 * <pre>{@code
 * DataStream<Click> clicks = env.fromSource(kafka, TidemarkFlink.watermarks(ClickWatermarks.strategy()), "clicks");
 * TidemarkFlink.run(bytesPerPage, clicks).print();
 * }</pre>
 */
public final class TidemarkFlink {
    private TidemarkFlink() {}

    /**
     * Returns the strategy as Flink's own, for {@code fromSource} or {@code assignTimestampsAndWatermarks}. It allocates
     * only when the watermark rises, and counts in the metrics {@code tidemark.numInvalidTimestamps} and {@code
     * tidemark.numFutureTimestamps}.
     *
     * <p>Flink cannot drop a record here. An event that the strategy skips goes on with the timestamp {@code
     * Long.MIN_VALUE}, until {@link #run} or {@link #dropInvalid} takes it out.
     */
    public static <T> org.apache.flink.api.common.eventtime.WatermarkStrategy<T> watermarks(
            WatermarkStrategy<T> strategy) {
        return new FlinkStrategy<>(Objects.requireNonNull(strategy, "The strategy is null"), System::currentTimeMillis);
    }

    /**
     * Returns the stream without the events that its strategy skipped, at the same parallelism. It counts them in the metric
     * {@code tidemark.numSkippedRecords}. It also lets {@code stop --drain} fire all windows while a source
     * is idle. Put it before windows of your own; {@link #run} has it built in.
     */
    public static <T> SingleOutputStreamOperator<T> dropInvalid(DataStream<T> stream) {
        GateOperator<T> gate = new GateOperator<>(new Gate<>());
        return Placement.after(stream, input -> input.transform("Drop invalid times", input.getType(), gate));
    }

    /**
     * Adds the job to the stream, on Flink's own keyed windows, state and timers. It uses the timestamps and watermarks
     * that the stream has, so give {@link #watermarks} to its source. {@link #builder} has the options.
     *
     * @throws InvalidTypesException if a type cannot be inferred, or only as one that needs Kryo
     */
    public static <T, R> SingleOutputStreamOperator<R> run(Job<T, R> job, DataStream<T> stream) {
        return builder(job).run(stream);
    }

    /**
     * Adds a job that starts with a join to its two streams. Give each source the {@link #watermarks} of its side.
     *
     * @throws InvalidTypesException if a type cannot be inferred, or only as one that needs Kryo
     */
    public static <A, B, R> SingleOutputStreamOperator<R> run(
            Job<Either<A, B>, R> job, DataStream<A> left, DataStream<B> right) {
        return builder(job).run(left, right);
    }

    /** Starts to set up a job with options: its operator id, its types, and where late and invalid events go. */
    public static <T, R> FlinkJobBuilder<T, R> builder(Job<T, R> job) {
        return new FlinkJobBuilder<>(
                Objects.requireNonNull(job, "The job is null").plan());
    }
}

package dev.tidemark.benchmarks.nexmark;

import dev.tidemark.benchmarks.jobs.Drain;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import java.io.Serializable;
import java.util.function.LongConsumer;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;

/**
 * A query as one Tidemark job, which runs in a pipeline and on Flink.
 *
 * @param input what a pipeline is given of each event
 * @param onFlink adds the job to the streams that it reads
 */
record TidemarkQuery<T, R>(Job<T, R> job, EventStreams.Part<T> input, OnFlink<T, R> onFlink, Rows<R> rows) {
    interface OnFlink<T, R> {
        DataStream<R> run(Job<T, R> job, EventStreams streams);
    }

    /** Gives the {@link Query#digest} of each row that a result holds. */
    interface Rows<R> extends Serializable {
        void digest(R result, LongConsumer out);
    }

    void runInPipeline(Event[] events, LongConsumer digests) {
        Pipeline<T> pipeline = Pipeline.builder(job).start(result -> rows.digest(result, digests));
        for (Event event : events) {
            T selected = input.of(event);
            if (selected != null) {
                pipeline.push(selected);
            }
        }
        pipeline.finish();
    }

    void addTo(EventStreams streams) {
        // Flink serializes the lambda, so it must not hold this record.
        Rows<R> each = rows;
        Drain.add(
                onFlink.run(job, streams).flatMap((result, out) -> each.digest(result, out::collect), Types.LONG),
                Long::longValue);
    }
}

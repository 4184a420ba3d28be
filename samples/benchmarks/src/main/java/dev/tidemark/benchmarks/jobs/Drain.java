package dev.tidemark.benchmarks.jobs;

import java.io.Serializable;
import java.util.function.ToLongFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Ends a job: it uses every part of a result at next to no cost, and tells the {@link Run} when the last one came. */
public final class Drain<R> extends AbstractStreamOperator<Void> implements OneInputStreamOperator<R, Void> {
    private static final long serialVersionUID = 1L;

    /** Gives the {@link #digest} of a result. */
    public interface Digest<R> extends ToLongFunction<R>, Serializable {}

    private final Digest<R> digest;
    private long results;
    private long checksum;

    private Drain(Digest<R> digest) {
        this.digest = digest;
    }

    public static <R> void add(DataStream<R> results, Digest<R> digest) {
        results.transform("Drain", Types.VOID, new Drain<>(digest));
    }

    static long digest(int keyLength, long start, long end, long value) {
        return (start + 3 * end + keyLength) * (2 * value + 1);
    }

    @Override
    public void processElement(StreamRecord<R> result) {
        results++;
        checksum += digest.applyAsLong(result.getValue());
    }

    @Override
    public void finish() {
        Run run = Run.current();
        run.results.add(results);
        run.checksum.add(checksum);
        run.lastResult.accumulateAndGet(System.nanoTime(), Math::max);
    }
}

package dev.tidemark.pipeline;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * Writes the values of one type into a {@link Snapshot}, and reads them back. Give it to the builder of both pipelines.
 * If the type may change, write a version first: a codec has to read what its earlier self wrote.
 *
 * @param <V> the type
 */
public interface SnapshotCodec<V> {
    /** Writes a value, which is never null, and leaves it unchanged. */
    void write(V value, DataOutput out) throws IOException;

    /** Reads all that {@link #write} wrote for one value, and returns a value that is not null. */
    V read(DataInput in) throws IOException;
}

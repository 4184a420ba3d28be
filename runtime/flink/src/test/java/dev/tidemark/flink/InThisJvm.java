package dev.tidemark.flink;

import java.io.Serializable;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.flink.streaming.api.datastream.DataStream;

/** A value that a job's functions share with the test, although Flink serializes those functions. */
public final class InThisJvm<V> implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final Map<UUID, Object> VALUES = new ConcurrentHashMap<>();

    private final UUID id = UUID.randomUUID();

    public InThisJvm(V value) {
        VALUES.put(id, value);
    }

    @SuppressWarnings("unchecked")
    public V get() {
        return (V) VALUES.get(id);
    }

    /** Returns a queue that fills with the stream's records as the job runs. */
    public static <T> Queue<T> collect(DataStream<T> stream) {
        Queue<T> records = new ConcurrentLinkedQueue<>();
        collect(stream, records);
        return records;
    }

    public static <T> void collect(DataStream<T> stream, Queue<T> into) {
        InThisJvm<Queue<T>> records = new InThisJvm<>(into);
        stream.filter(record -> !records.get().add(record)).setParallelism(stream.getParallelism());
    }
}

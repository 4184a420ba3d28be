package dev.tidemark.flink.internal.types;

import java.lang.StackWalker.StackFrame;
import java.util.function.Predicate;

/**
 * Tells from the stack which part of Flink is calling the serializer of keys. Flink offers no other way. It passes a
 * serializer nothing but the key, and an operator cannot pass on what it knows: its state is restored before it gets a
 * backend to look at, and the sorter of batch mode has its own copy of the serializer. The job's configuration does not
 * tell either, since the cluster's may choose the backend.
 *
 * <p>Neither question is asked for an ordinary record. If Flink renames these classes or methods, both answers are false.
 */
public final class KeySerializerCaller {
    private KeySerializerCaller() {}

    /**
     * Returns whether the caller tells keys apart by their bytes, as RocksDB and the sorter of batch mode do. The heap
     * backend writes keys only to read them back.
     */
    static boolean comparesBytes() {
        return anyFrame(frame -> frame.getMethodName().equals("setCurrentKey")
                || frame.getClassName().startsWith("org.apache.flink.streaming.api.operators.sort."));
    }

    /** Returns whether the heap backend is being restored, which keeps the restored keys as objects and not as bytes. */
    public static boolean restoresToHeap() {
        return anyFrame(frame ->
                frame.getClassName().equals("org.apache.flink.runtime.state.heap.HeapKeyedStateBackendBuilder"));
    }

    private static boolean anyFrame(Predicate<StackFrame> test) {
        return StackWalker.getInstance().walk(frames -> frames.anyMatch(test));
    }
}

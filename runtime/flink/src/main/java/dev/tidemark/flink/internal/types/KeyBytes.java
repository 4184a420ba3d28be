package dev.tidemark.flink.internal.types;

import dev.tidemark.internal.type.ObjectGraph;
import java.io.IOException;
import java.util.function.Predicate;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads the user's key. RocksDB and batch mode tell keys apart by their bytes, so equal keys must have equal
 * bytes. So sets and maps are sorted. Where that is not possible, a {@link KeyBytesCheck} looks out for equal keys with
 * different bytes. For one thread.
 */
public final class KeyBytes {
    private final TypeSerializer<Object> serializer;
    private final @Nullable KeyBytesCheck check;
    private final boolean unsorted;

    private KeyBytes(TypeSerializer<Object> serializer, @Nullable String whyBytesMayDiffer, boolean unsorted) {
        this.unsorted = unsorted;
        this.serializer = serializer;
        this.check = whyBytesMayDiffer == null ? null : new KeyBytesCheck(serializer, whyBytesMayDiffer);
    }

    /** For state in which sets and maps are sorted, or do not occur. */
    @SuppressWarnings("unchecked") // The copy has the type of the original.
    public static KeyBytes sorted(TypeSerializer<Object> key) {
        String opaque = "Its serializer is Kryo or your own, which Tidemark cannot put in order. Give keyType(...) a"
                + " type that Flink knows, or use text or a sorted list as the key";
        TypeSerializer<Object> sorting = key;
        if (holdsSetOrMap(key)) {
            try {
                sorting = (TypeSerializer<Object>) ObjectGraph.copy(
                        key,
                        part -> SortingSerializer.canSort(part.getClass())
                                ? new SortingSerializer((TypeSerializer<?>) part)
                                : part);
            } catch (IOException | ClassNotFoundException | ClassCastException cannotBeTakenApart) {
                return new KeyBytes(key, opaque, /* unsorted= */ false);
            }
        }
        return new KeyBytes(sorting, holds(key, KeyBytes::isOpaque) ? opaque : null, /* unsorted= */ false);
    }

    /** For state of format 1, which has sets and maps in the order in which they came. */
    public static KeyBytes unsorted(TypeSerializer<Object> key) {
        return holdsSetOrMap(key)
                ? new KeyBytes(
                        key,
                        "The job's state comes from Tidemark 0.1.0, which wrote sets and maps in any order. To sort"
                                + " them, restore it once with state.backend.type: hashmap and take a canonical"
                                + " savepoint; or start afresh with a new uid",
                        /* unsorted= */ true)
                : sorted(key);
    }

    public static boolean holdsSetOrMap(TypeSerializer<?> key) {
        return holds(key, SortingSerializer::canSort);
    }

    private static boolean holds(TypeSerializer<?> key, Predicate<Class<?>> kind) {
        return ObjectGraph.classes(key).stream().anyMatch(kind);
    }

    /** Returns whether this is a serializer of which it is not known that it writes equal values as equal bytes. */
    private static boolean isOpaque(Class<?> type) {
        String name = type.getName();
        return TypeSerializer.class.isAssignableFrom(type)
                && (!name.startsWith("org.apache.flink.api.") || name.endsWith("KryoSerializer"));
    }

    @SuppressWarnings("NullAway") // The key is null only without keyBy, and then its serializer is that of Void.
    public void write(StableKey key, DataOutputView out) throws IOException {
        if (unsorted && key.stored() != null) {
            // A timer finds its state by writing its key again, and a set that was read has an order of its own.
            out.write(key.stored());
        } else if (check == null) {
            serializer.serialize(key.value(), out);
        } else {
            check.write(key.hash(), key.value(), out);
        }
    }

    public StableKey read(int hash, DataInputView in) throws IOException {
        return check == null ? new StableKey(hash, serializer.deserialize(in)) : check.read(hash, in);
    }
}

package dev.tidemark.internal.codec;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a job adds to the built-in types.
 *
 * @param codecs the user's, in the order they were given
 * @param loaders where to look for records and enums, in this order
 */
public record Vocabulary(List<Codec> codecs, List<ClassLoader> loaders) {
    /**
     * A codec of the user's.
     *
     * @param type the class that it is for, with those below it
     * @param write writes a value
     * @param read reads it back
     */
    public record Codec(Class<?> type, Write write, Read read) {}

    public interface Write {
        void to(Object value, DataOutput out) throws IOException;
    }

    public interface Read {
        @Nullable
        Object from(DataInput in) throws IOException;
    }

    /** Returns the codec for exactly this class, or if {@code inherited} counts, the first for one above it. */
    @Nullable
    Codec codecFor(Class<?> type, boolean inherited) {
        Codec above = null;
        for (Codec codec : codecs) {
            if (codec.type() == type) {
                return codec;
            }
            if (inherited && above == null && codec.type().isAssignableFrom(type)) {
                above = codec;
            }
        }
        return above;
    }

    /** Loads a class without initialising it. */
    Class<?> find(String name) {
        for (ClassLoader loader : loaders) {
            try {
                return Class.forName(name, false, loader);
            } catch (ClassNotFoundException | NoClassDefFoundError notHere) {
                // The next loader may have it.
            }
        }
        throw new Unreadable("it holds a " + name + ", and there is no such class now");
    }
}

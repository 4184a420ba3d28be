package dev.tidemark.internal.codec;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a job adds to the built-in types.
 *
 * @param codecs the user's, in the order they were given
 * @param loaders where to look for records and enums, in this order
 * @param plain the only plain classes that are stored and built, so that a forged snapshot cannot choose one
 * @param renamed today's class for a stored name, in which a dot stands for each dollar sign
 */
public record Vocabulary(
        List<Codec> codecs, List<ClassLoader> loaders, Set<Class<?>> plain, Map<String, Class<?>> renamed) {
    /** Makes one without plain or renamed classes. */
    public Vocabulary(List<Codec> codecs, List<ClassLoader> loaders) {
        this(codecs, loaders, Set.of(), Map.of());
    }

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
    static @Nullable Codec codecFor(List<Codec> codecs, Class<?> type, boolean inherited) {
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

    /** Loads a class without initialising it, or returns null. */
    @Nullable
    Class<?> find(String name) {
        for (Class<?> type : renamed.values()) {
            if (type.getName().equals(name)) {
                return type;
            }
        }
        for (ClassLoader loader : loaders) {
            try {
                return Class.forName(name, false, loader);
            } catch (ClassNotFoundException | NoClassDefFoundError notHere) {
                // The next loader may have it.
            }
        }
        return null;
    }

    /** Returns today's name for the stored name of a class or an array. A nested class follows the one around it. */
    public String nameNow(String stored) {
        String element = elementOf(stored);
        String dotted = element.replace('$', '.');
        for (int end = element.length(); end > 0; end = dotted.lastIndexOf('.', end - 1)) {
            Class<?> now = renamed.get(dotted.substring(0, end));
            if (now != null) {
                return stored.replace(element, now.getName() + element.substring(end));
            }
        }
        return stored;
    }

    static String elementOf(String name) {
        return name.replaceFirst("^\\[+L(.*);$", "$1");
    }
}

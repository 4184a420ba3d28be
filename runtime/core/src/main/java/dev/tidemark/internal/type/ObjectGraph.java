package dev.tidemark.internal.type;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * All that a serializable object holds. Some objects offer no way to look inside, such as Flink's serializers and
 * strategies, which wrap each other. Java serialization visits every part. Nothing that is written here is stored.
 */
public final class ObjectGraph {
    private ObjectGraph() {}

    /** Returns the classes of the object and its parts, or of those that come before one that cannot be serialized. */
    public static Collection<Class<?>> classes(Serializable root) {
        Map<String, Class<?>> classes = new HashMap<>();
        try {
            write(root, OutputStream.nullOutputStream(), classes);
        } catch (IOException e) {
            // Whoever serializes the object in earnest reports this.
        }
        return classes.values();
    }

    /** Returns a deep copy in which each part, innermost first, has gone through {@code replace}. */
    public static Object copy(Serializable root, UnaryOperator<Object> replace)
            throws IOException, ClassNotFoundException {
        Map<String, Class<?>> classes = new HashMap<>();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        write(root, bytes, classes);
        try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())) {
            {
                enableResolveObject(true);
            }

            @Override
            protected Class<?> resolveClass(ObjectStreamClass type) throws IOException, ClassNotFoundException {
                Class<?> written = classes.get(type.getName());
                return written == null ? super.resolveClass(type) : written;
            }

            @Override
            protected Object resolveObject(Object part) {
                return replace.apply(part);
            }
        }) {
            return in.readObject();
        }
    }

    private static void write(Serializable root, OutputStream bytes, Map<String, Class<?>> classes) throws IOException {
        try (var out = new ObjectOutputStream(bytes) {
            @Override
            protected void annotateClass(Class<?> type) {
                classes.put(type.getName(), type);
            }
        }) {
            out.writeObject(root);
        }
    }
}

package dev.tidemark.flink.internal.types;

import dev.tidemark.join.Either;
import dev.tidemark.join.Joined;
import dev.tidemark.window.Rolling;
import dev.tidemark.window.WindowResult;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.jspecify.annotations.Nullable;

/** The type information of a class that a {@link NestingSerializer} writes. Without it, Flink would take Kryo. */
public final class NestingType<T> extends TypeInformation<T> {
    private static final long serialVersionUID = 1L;

    /** The classes whose two parts are their type arguments. */
    private static final Set<Class<?>> GENERIC = Set.of(WindowResult.class, Either.class, Joined.class, Rolling.class);

    private final Class<?> type;
    private final NestingSerializer<T> prototype;
    private final TypeInformation<?>[] parts;

    /** The prototype is a serializer of {@code type} around no parts. */
    public NestingType(Class<?> type, NestingSerializer<T> prototype, TypeInformation<?>... parts) {
        this.type = type;
        this.prototype = prototype;
        this.parts = parts;
    }

    /** Returns the type of one of the user's values inside this one. */
    public TypeInformation<?> part(int index) {
        return parts[index];
    }

    /** Returns whether this is a summary or a record inside one, with a part for each component. */
    boolean isRecord() {
        return prototype instanceof RecordSerializer;
    }

    @Override
    public TypeSerializer<T> createSerializer(SerializerConfig config) {
        return prototype.around(
                Arrays.stream(parts).map(part -> part.createSerializer(config)).toArray(TypeSerializer<?>[]::new));
    }

    /** Abstract in Flink 1.20, and gone in 2. */
    public TypeSerializer<T> createSerializer(ExecutionConfig config) {
        return createSerializer(config.getSerializerConfig());
    }

    /** Lets Flink infer the types of a generic function that takes results. */
    @Override
    public Map<String, TypeInformation<?>> getGenericParameters() {
        var names = type.getTypeParameters();
        return GENERIC.contains(type) ? Map.of(names[0].getName(), parts[0], names[1].getName(), parts[1]) : Map.of();
    }

    @Override
    @SuppressWarnings("unchecked") // Its creator pairs the class with its T.
    public Class<T> getTypeClass() {
        return (Class<T>) type;
    }

    @Override
    public boolean isBasicType() {
        return false;
    }

    @Override
    public boolean isTupleType() {
        return false;
    }

    @Override
    public int getArity() {
        return 1;
    }

    @Override
    public int getTotalFields() {
        return 1;
    }

    @Override
    public boolean isKeyType() {
        return type == StableKey.class;
    }

    @Override
    public boolean canEqual(Object other) {
        return other instanceof NestingType<?>;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof NestingType<?> that
                && prototype.equals(that.prototype)
                && Arrays.equals(parts, that.parts);
    }

    @Override
    public int hashCode() {
        return 31 * type.getName().hashCode() + Arrays.hashCode(parts);
    }

    @Override
    public String toString() {
        return Arrays.stream(parts)
                .map(String::valueOf)
                .collect(Collectors.joining(", ", type.getSimpleName() + "<", ">"));
    }
}

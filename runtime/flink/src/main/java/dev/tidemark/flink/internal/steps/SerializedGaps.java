package dev.tidemark.flink.internal.steps;

import dev.tidemark.window.Gaps;
import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.jspecify.annotations.Nullable;

/** A job's {@link Gaps} on their way to the cluster. The filler travels as any value does, so any value can be one. */
public final class SerializedGaps implements Serializable {
    private static final long serialVersionUID = 1L;

    private final TypeSerializer<Object> values;
    private final byte @Nullable [] filler;
    private final Duration upTo;

    /** Throws an {@link IllegalArgumentException} if the filler is not of the windows' type. */
    @SuppressWarnings("unchecked") // Job pairs the filler with the aggregate's value.
    public SerializedGaps(Gaps<?> gaps, TypeInformation<?> valueType, SerializerConfig config) {
        values = (TypeSerializer<Object>) valueType.createSerializer(config);
        filler = gaps.filler().map(value -> write(value, valueType)).orElse(null);
        upTo = gaps.upTo();
    }

    private byte[] write(Object value, TypeInformation<?> valueType) {
        DataOutputSerializer out = new DataOutputSerializer(64);
        try {
            values.serialize(value, out);
        } catch (IOException | RuntimeException e) {
            throw new IllegalArgumentException(
                    "Flink cannot write the filler " + value + " as " + valueType + ", the type of the windows' values."
                            + " Fill with a value that the aggregate could give, or give a valueType that covers both",
                    e);
        }
        return out.getCopyOfBuffer();
    }

    boolean hasFiller() {
        return filler != null;
    }

    Gaps<?> unpack() throws IOException {
        return filler == null
                ? Gaps.previous(upTo)
                : Gaps.value(values.duplicate().deserialize(new DataInputDeserializer(filler)), upTo);
    }
}

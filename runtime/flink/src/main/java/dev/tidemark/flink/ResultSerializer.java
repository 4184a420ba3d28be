package dev.tidemark.flink;

import dev.tidemark.flink.internal.types.NestingSerializer;
import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import java.io.IOException;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Writes a result's key, start, end, value and watermark. Results reach savepoints through the state of the operators
 * that follow, and checkpoints through records in flight.
 *
 * <p>Format 2 adds the firing and format 3 a null value, in a way that leaves the earlier ones readable as they are, also
 * where Flink cannot migrate bytes. A result that is not on time, or whose value is null, has two more numbers before
 * its start, which as bounds no window can have.
 */
@SuppressWarnings("NullAway") // On JDK 17 it does not see that the value's type argument is nullable.
final class ResultSerializer extends NestingSerializer<WindowResult<?, ?>> {
    private static final long serialVersionUID = 1L;

    /** Stands in place of the start, and is followed by {@link Long#MIN_VALUE} plus the index in {@link #FIRINGS}. */
    private static final long MARK = Long.MAX_VALUE;

    private static final List<Firing> FIRINGS = List.of(Firing.ON_TIME, Firing.EARLY, Firing.LATE);

    /** Is added to the index of the firing if the value is null, and so left out. */
    private static final int NULL_VALUE = 3;

    ResultSerializer(TypeSerializer<?>... keyAndValue) {
        super(keyAndValue);
    }

    @Override
    public WindowResult<?, ?> copy(WindowResult<?, ?> from) {
        if (isImmutableType()) {
            return from;
        }
        return WindowResult.of(
                part(0).copy(from.key()),
                from.start(),
                from.end(),
                from.value() == null ? null : part(1).copy(from.value()),
                from.watermark(),
                from.firing());
    }

    @Override
    public void serialize(WindowResult<?, ?> result, DataOutputView out) throws IOException {
        part(0).serialize(result.key(), out);
        Object value = result.value();
        if (result.firing() != Firing.ON_TIME || value == null || result.start() == MARK) {
            out.writeLong(MARK);
            out.writeLong(Long.MIN_VALUE + FIRINGS.indexOf(result.firing()) + (value == null ? NULL_VALUE : 0));
        }
        out.writeLong(result.start());
        out.writeLong(result.end());
        if (value != null) {
            part(1).serialize(value, out);
        }
        out.writeLong(result.watermark());
    }

    @Override
    public WindowResult<?, ?> deserialize(DataInputView in) throws IOException {
        Object key = part(0).deserialize(in);
        long start = in.readLong();
        long end = in.readLong();
        int code = 0;
        if (start == MARK && end < Long.MIN_VALUE + NULL_VALUE + FIRINGS.size()) {
            code = (int) (end - Long.MIN_VALUE);
            start = in.readLong();
            end = in.readLong();
        }
        Object value = code < NULL_VALUE ? part(1).deserialize(in) : null;
        return WindowResult.of(key, start, end, value, in.readLong(), FIRINGS.get(code % NULL_VALUE));
    }

    @Override
    public TypeSerializerSnapshot<WindowResult<?, ?>> snapshotConfiguration() {
        return new Snapshot(this);
    }

    /** Savepoints hold this class's name. */
    public static final class Snapshot extends VersionedSnapshot<WindowResult<?, ?>> {
        /** Flink calls this on restore. */
        public Snapshot() {}

        Snapshot(ResultSerializer serializer) {
            super(serializer);
        }

        @Override
        protected int getCurrentOuterSnapshotVersion() {
            return 3;
        }

        @Override
        protected ResultSerializer createOuterSerializerWithNestedSerializers(TypeSerializer<?>[] keyAndValue) {
            return new ResultSerializer(keyAndValue);
        }
    }
}

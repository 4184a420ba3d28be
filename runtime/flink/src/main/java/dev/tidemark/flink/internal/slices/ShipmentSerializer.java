package dev.tidemark.flink.internal.slices;

import dev.tidemark.flink.internal.types.NestingSerializer;
import dev.tidemark.flink.internal.types.NestingType;
import dev.tidemark.flink.internal.types.StableKey;
import java.io.IOException;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Writes a shipment after a tag. Unaligned checkpoints hold these bytes, with no word of what wrote them. The tag is
 * long enough to tell a shipment from the bare event that Flink's own operator would have had in flight.
 */
public final class ShipmentSerializer<T> extends NestingSerializer<Shipment<T>> {
    private static final long serialVersionUID = 1L;

    private static final int COMBINED = 0xD1DE_0201;
    private static final int SINGLE = 0xD1DE_0202;
    private static final int WITH_REQUEST = 0xD1DE_0203;

    private static final int EVENT = 0;
    private static final int KEY = 1;
    private static final int ACCUMULATOR = 2;

    private ShipmentSerializer(TypeSerializer<?>... parts) {
        super(parts);
    }

    public static <T> TypeInformation<Shipment<T>> type(
            TypeInformation<T> event, TypeInformation<?> key, TypeInformation<?> accumulator) {
        return new NestingType<>(Shipment.class, new ShipmentSerializer<T>(), event, key, accumulator);
    }

    @Override
    public boolean isImmutableType() {
        return false;
    }

    @Override
    @SuppressWarnings("unchecked")
    public Shipment<T> copy(Shipment<T> from) {
        if (from instanceof Shipment.Single<T> single) {
            return new Shipment.Single<>(
                    (T) part(EVENT).copy(single.event()), single.time(), single.request(), single.watermark());
        }
        Shipment.Combined<T> combined = (Shipment.Combined<T>) from;
        return new Shipment.Combined<>(
                new StableKey(
                        combined.key().hash(), part(KEY).copy(combined.key().value())),
                PageFormat.copy(new Page<>(combined.line()), part(ACCUMULATOR)).entries);
    }

    @Override
    public void serialize(Shipment<T> shipment, DataOutputView out) throws IOException {
        if (shipment instanceof Shipment.Single<T> single) {
            boolean asks = single.request() != WatermarkAcks.NO_REQUEST;
            out.writeInt(asks ? WITH_REQUEST : SINGLE);
            part(EVENT).serialize(single.event(), out);
            out.writeLong(single.time());
            if (asks) {
                out.writeLong(single.request());
                out.writeLong(single.watermark());
            }
        } else {
            Shipment.Combined<T> combined = (Shipment.Combined<T>) shipment;
            out.writeInt(COMBINED);
            out.writeInt(combined.key().hash());
            part(KEY).serialize(combined.key().value(), out);
            PageFormat.write(new Page<>(combined.line()), part(ACCUMULATOR), out);
        }
    }

    @Override
    @SuppressWarnings("unchecked")
    public Shipment<T> deserialize(DataInputView in) throws IOException {
        return switch (in.readInt()) {
            case COMBINED ->
                new Shipment.Combined<>(
                        new StableKey(in.readInt(), part(KEY).deserialize(in)),
                        PageFormat.<T>read(part(ACCUMULATOR), in).entries);
            case SINGLE ->
                new Shipment.Single<>((T) part(EVENT).deserialize(in), in.readLong(), WatermarkAcks.NO_REQUEST, 0);
            case WITH_REQUEST ->
                new Shipment.Single<>((T) part(EVENT).deserialize(in), in.readLong(), in.readLong(), in.readLong());
            default ->
                throw new IOException("A record in flight was not written by Tidemark's combiner, so the job was"
                        + " restored from an unaligned checkpoint of a job without one. Take a savepoint of that job"
                        + " with the release that ran it, and restore the savepoint");
        };
    }

    @Override
    public TypeSerializerSnapshot<Shipment<T>> snapshotConfiguration() {
        throw new UnsupportedOperationException("Shipments are in no operator's state");
    }
}

package dev.tidemark.flink.internal.slices;

import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.flink.internal.types.StableKeySelector;
import org.apache.flink.api.java.functions.KeySelector;

/** What crosses the shuffle. */
public sealed interface Shipment<T> {
    /** All that a combiner held for one key. */
    record Combined<T>(StableKey key, Timeline<T> line) implements Shipment<T> {}

    /**
     * An event as itself.
     *
     * @param request unless {@link WatermarkAcks#NO_REQUEST}, the sender asks whether the receiver waits for it
     * @param watermark with a request, the last that the sender has forwarded
     */
    record Single<T>(T event, long time, long request, long watermark) implements Shipment<T> {}

    /** Finds the key of either kind. */
    record Keys<T>(StableKeySelector<T> ofEvents) implements KeySelector<Shipment<T>, StableKey> {
        @Override
        public StableKey getKey(Shipment<T> shipment) {
            return shipment instanceof Combined<T> combined
                    ? combined.key()
                    : ofEvents.getKey(((Single<T>) shipment).event());
        }
    }
}

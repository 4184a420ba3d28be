package dev.tidemark.kafka.consumer;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/** Where a topic starts that no snapshot knows. */
interface StartOffsets {
    /**
     * Waits for the first offset of each partition. Empty if it is worth asking again.
     *
     * @param reset what {@code auto.offset.reset} means for this topic
     */
    Optional<Map<TopicPartition, Long>> find(Brokers brokers, List<TopicPartition> ids, OffsetSpec reset);

    static StartOffsets byReset() {
        return Brokers::offsets;
    }

    static StartOffsets at(Instant time) {
        // The ends come first, so that a record that is written between the two questions is not passed.
        return (brokers, ids, reset) -> brokers.offsets(ids, OffsetSpec.latest())
                .flatMap(ends -> brokers.offsets(ids, OffsetSpec.forTimestamp(time.toEpochMilli()))
                        .map(found -> withDefaults(found, ends)));
    }

    static StartOffsets ofGroup(String group) {
        return (brokers, ids, reset) -> brokers.committed(group).flatMap(committed -> {
            Optional<Map<TopicPartition, Long>> defaults = brokers.offsets(ids, reset);
            List<TopicPartition> without =
                    ids.stream().filter(id -> !committed.containsKey(id)).toList();
            if (defaults.isPresent() && !without.isEmpty()) {
                Log.warn("The group " + group + " has no offsets for " + without + ", which start at their "
                        + (reset instanceof OffsetSpec.LatestSpec ? "latest" : "earliest") + " offsets.");
            }
            return defaults.map(each -> withDefaults(committed, each));
        });
    }

    private static Map<TopicPartition, Long> withDefaults(
            Map<TopicPartition, Long> found, Map<TopicPartition, Long> defaults) {
        Map<TopicPartition, Long> offsets = new HashMap<>(defaults);
        offsets.replaceAll(found::getOrDefault);
        return offsets;
    }
}

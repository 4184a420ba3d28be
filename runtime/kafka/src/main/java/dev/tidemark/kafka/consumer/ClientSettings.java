package dev.tidemark.kafka.consumer;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.config.ConfigDef;

/** The user's properties, and what the consumer and the admin client get of them. */
final class ClientSettings {
    /** Kafka's admin client waits this long for a leader that has crashed, before it looks for the new one. */
    private static final int ADMIN_TIMEOUT_MILLIS = 5_000;

    /** Kafka's consumer waits this long for a broker that has gone without closing its connections. */
    private static final int FETCH_TIMEOUT_MILLIS = 10_000;

    private static final int KAFKAS_REQUEST_TIMEOUT_MILLIS = 30_000;

    private final Map<String, Object> given = new HashMap<>();

    ClientSettings(Map<?, ?> properties) {
        // This property came with 3.7.
        if (!ConsumerConfig.configNames().contains("group.protocol")) {
            throw new IllegalStateException("tidemark-kafka needs org.apache.kafka:kafka-clients 3.7 or newer, but"
                    + " an older one is on the class path. Set a newer version in the build.");
        }
        if (properties instanceof Properties withDefaults) {
            withDefaults.stringPropertyNames().forEach(name -> given.put(name, withDefaults.getProperty(name)));
        }
        properties.forEach((name, value) -> given.put(String.valueOf(name), value));
        if (text("bootstrap.servers", "").isEmpty()) {
            throw new IllegalArgumentException("The consumer's properties have no bootstrap.servers");
        }
        if (text("enable.auto.commit", "false").equalsIgnoreCase("true")) {
            throw new IllegalArgumentException(
                    "enable.auto.commit=true would commit offsets that no snapshot holds yet."
                            + " Remove it; with a group.id, each snapshot's offsets are committed.");
        }
        String reset = text("auto.offset.reset", "earliest");
        if (!reset.equals("earliest") && !reset.equals("latest")) {
            throw new IllegalArgumentException("auto.offset.reset is \"" + reset + "\", but must be earliest or latest."
                    + " It says only where a topic starts that no snapshot knows; lost offsets go to onLostRecords.");
        }
    }

    /** Returns where a topic starts that no snapshot knows. */
    OffsetSpec start() {
        return text("auto.offset.reset", "earliest").equals("latest") ? OffsetSpec.latest() : OffsetSpec.earliest();
    }

    IsolationLevel isolation() {
        return text("isolation.level", "read_committed").equals("read_committed")
                ? IsolationLevel.READ_COMMITTED
                : IsolationLevel.READ_UNCOMMITTED;
    }

    Optional<String> group() {
        return Optional.of(text("group.id", "")).filter(group -> !group.isEmpty());
    }

    /** The consumer is in no group, and never picks an offset by itself. */
    Map<String, Object> forConsumer(FetchLimits limits) {
        Map<String, Object> settings = new HashMap<>(given);
        settings.keySet().removeIf(name -> name.startsWith("group."));
        settings.put("enable.auto.commit", false);
        settings.put("auto.offset.reset", "none");
        settings.put("allow.auto.create.topics", false);
        settings.putIfAbsent("isolation.level", "read_committed");
        // A broker has one fetch of ours at a time, so one that waits on quiet partitions holds up a resumed one.
        settings.putIfAbsent("fetch.max.wait.ms", 100);
        settings.putIfAbsent("request.timeout.ms", FETCH_TIMEOUT_MILLIS + millis("fetch.max.wait.ms", 0));
        settings.putIfAbsent("fetch.max.bytes", limits.responseBytes());
        settings.putIfAbsent("max.poll.records", limits.pollRecords());
        return settings;
    }

    /** Names that Kafka does not know are kept, since security plug-ins and config providers read them. */
    Map<String, Object> forAdmin() {
        Set<String> consumerOnly = new HashSet<>(ConsumerConfig.configNames());
        consumerOnly.removeAll(AdminClientConfig.configNames());
        Map<String, Object> settings = new HashMap<>(given);
        settings.keySet().removeAll(consumerOnly);
        settings.computeIfPresent("client.id", (name, id) -> id + "-admin");
        int timeout = millis("default.api.timeout.ms", ADMIN_TIMEOUT_MILLIS);
        settings.put("default.api.timeout.ms", timeout);
        settings.put(
                "request.timeout.ms", Math.min(timeout, millis("request.timeout.ms", KAFKAS_REQUEST_TIMEOUT_MILLIS)));
        // While no broker answers, the client's own way back to bootstrap.servers logs hundreds of lines a second.
        settings.put("metadata.recovery.strategy", "none");
        return settings;
    }

    String servers() {
        return text("bootstrap.servers", "");
    }

    private int millis(String name, int otherwise) {
        return given.get(name) == null
                ? otherwise
                : (Integer) ConfigDef.parseType(name, given.get(name), ConfigDef.Type.INT);
    }

    private String text(String name, String otherwise) {
        return Objects.toString(given.get(name), otherwise).trim();
    }

    /**
     * How much may be fetched ahead for one partition, so that all partitions together stay within a share of the heap.
     *
     * <p>Kafka's consumer keeps what it has fetched for a paused partition, and with it the broker's whole response. Each
     * partition may keep another response, so it is the response that must fit into one partition's share. Responses get most
     * of the memory, since a backlog takes longer the smaller they are.
     *
     * @param responseBytes the size of a broker's response
     * @param pollRecords how many records the consumer decompresses and hands over at once
     * @param queueRecords the length of a partition's queue
     */
    record FetchLimits(int responseBytes, int pollRecords, int queueRecords) {
        /** A producer's default batch. A broker sends a whole batch even if it is over the limit. */
        private static final int SMALLEST_RESPONSE = 16 << 10;

        private static final int LARGEST_RESPONSE = 8 << 20;
        private static final int KAFKAS_POLL_RECORDS = 500;
        private static final int RECORDS_IN_ALL = 50_000;
        private static final int RECORDS_IN_ONE = 1_000;

        /** Sizes are powers of two, so that they seldom change. {@code bytesPerRecord} is 0 unless records are too large. */
        static FetchLimits of(int partitions, long bytesPerRecord) {
            int count = Math.max(1, partitions);
            long share = Long.highestOneBit(Runtime.getRuntime().maxMemory() / 4 / count);
            int response = (int) Math.max(SMALLEST_RESPONSE, Math.min(LARGEST_RESPONSE, share));
            long fitting = Long.highestOneBit(response / 4 / Math.max(1, bytesPerRecord));
            return new FetchLimits(
                    response,
                    (int) Math.max(1, Math.min(KAFKAS_POLL_RECORDS, fitting)),
                    Math.max(1, Math.min(RECORDS_IN_ONE, RECORDS_IN_ALL / count)));
        }

        int queueBytes() {
            return responseBytes / 4;
        }

        boolean isFull(int waiting, long bytesPerRecord) {
            return waiting >= queueRecords || waiting * bytesPerRecord >= queueBytes();
        }

        boolean asksLessOfKafkaThan(FetchLimits other) {
            return responseBytes < other.responseBytes || pollRecords < other.pollRecords;
        }
    }
}

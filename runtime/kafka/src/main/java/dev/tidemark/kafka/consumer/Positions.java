package dev.tidemark.kafka.consumer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * What a run keeps in a snapshot's positions. This is a stored format: see docs/contributing/snapshot-format.md.
 *
 * @param partitions where each partition goes on
 * @param tombstones the number of tombstones so far
 * @param unreadable the number of records that could not be deserialized, and were passed over
 */
record Positions(List<Position> partitions, long tombstones, long unreadable) {
    static final Positions NONE = new Positions(List.of(), 0, 0);

    /** No topic's name has a space. */
    private static final String HEADER = "tidemark kafka";

    private static final Pattern COUNTS = Pattern.compile("format=1 tombstones=(\\d{1,18}) unreadable=(\\d{1,18})");
    private static final Pattern NAME = Pattern.compile("(.+)-(\\d{1,9})");
    private static final Pattern PLACE =
            Pattern.compile("offset=(\\d{1,18}) leaderEpoch=(-1|\\d{1,9}) topicId=(\\S+) number=(\\d{1,6})");

    /** A partition, its number in the pipeline, and the next offset. The leader's epoch shows a truncated log. */
    record Position(TopicPartition id, String topicId, int number, OffsetAndMetadata next) {}

    Map<String, String> toMap() {
        Map<String, String> map = new LinkedHashMap<>();
        map.put(HEADER, "format=1 tombstones=" + tombstones + " unreadable=" + unreadable);
        for (Position each : partitions) {
            map.put(
                    each.id.toString(),
                    "offset=" + each.next.offset() + " leaderEpoch="
                            + each.next.leaderEpoch().orElse(-1) + " topicId=" + each.topicId + " number="
                            + each.number);
        }
        return map;
    }

    static Positions of(Map<String, String> map, Path file) throws IOException {
        String header = map.get(HEADER);
        if (header == null) {
            throw new IOException(
                    file + " was not saved by a KafkaPipeline, so it has no offsets. Use another folder.");
        }
        Matcher counts = match(COUNTS, header, file);
        List<Position> partitions = new ArrayList<>();
        for (Map.Entry<String, String> entry : map.entrySet()) {
            if (!entry.getKey().equals(HEADER)) {
                Matcher name = match(NAME, entry.getKey(), file);
                Matcher place = match(PLACE, entry.getValue(), file);
                Optional<Integer> epoch =
                        Optional.of(Integer.parseInt(place.group(2))).filter(known -> known >= 0);
                partitions.add(new Position(
                        new TopicPartition(name.group(1), Integer.parseInt(name.group(2))),
                        place.group(3),
                        Integer.parseInt(place.group(4)),
                        new OffsetAndMetadata(Long.parseLong(place.group(1)), epoch, "")));
            }
        }
        return new Positions(partitions, Long.parseLong(counts.group(1)), Long.parseLong(counts.group(2)));
    }

    private static Matcher match(Pattern pattern, String text, Path file) throws IOException {
        Matcher matcher = pattern.matcher(text);
        if (!matcher.matches()) {
            throw new IOException(file + " has the position \"" + text + "\", which this release of tidemark-kafka"
                    + " cannot read. If a newer release saved it, run that one.");
        }
        return matcher;
    }
}

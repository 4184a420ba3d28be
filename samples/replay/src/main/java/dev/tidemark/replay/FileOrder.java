package dev.tidemark.replay;

import dev.tidemark.replay.input.Printable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Notices a file that is not in order of arrival, whose lag says nothing about the stream. An event is compared only
 * with those of its partition, as a dump may well hold one partition after the other.
 */
final class FileOrder {
    private static final int SAMPLE = 1024;
    private static final int KEYS_REMEMBERED = 10_000;

    /** Fewer events fall into any order by chance. */
    private static final int LEAST_TO_DESCEND = 4;

    private static final int LEAST_TO_SHUFFLE = 8;

    private record Point(int partition, long time) {}

    private final @Nullable String keyColumn;
    private final long[] previous;
    private final String[] previousKey;
    private final Set<Long> keysSeen = new HashSet<>();
    private List<Point> sample = new ArrayList<>();
    private long stride = 1;
    private long events;
    private long rises;
    private long falls;
    private long keyChanges;
    private long fallsAtKeyChange;
    private boolean keyReturned;

    FileOrder(@Nullable String keyColumn, int partitions) {
        this.keyColumn = keyColumn;
        previous = new long[partitions];
        previousKey = new String[partitions];
        Arrays.fill(previous, Long.MIN_VALUE);
        Arrays.fill(previousKey, "");
    }

    void add(int partition, String key, long time) {
        boolean first = previous[partition] == Long.MIN_VALUE;
        boolean fall = time < previous[partition];
        rises += !first && time > previous[partition] ? 1 : 0;
        falls += fall ? 1 : 0;
        if (!keyReturned && (first || !key.equals(previousKey[partition]))) {
            keyChanges += first ? 0 : 1;
            fallsAtKeyChange += fall ? 1 : 0;
            long print = fingerprint(partition, key);
            keyReturned = keysSeen.size() < KEYS_REMEMBERED ? !keysSeen.add(print) : keysSeen.contains(print);
            previousKey[partition] = key;
        }
        previous[partition] = time;
        if (events++ % stride == 0) {
            if (sample.size() == SAMPLE) {
                thin();
            }
            sample.add(new Point(partition, time));
        }
    }

    /** Keys may be long, and {@code hashCode} collides too often among ten thousand. */
    private static long fingerprint(int partition, String key) {
        return key.chars().asLongStream().reduce(partition + 1L, (hash, c) -> hash * 0x9E3779B97F4A7C15L + c);
    }

    private void thin() {
        List<Point> kept = new ArrayList<>();
        for (int i = 0; i < sample.size(); i += 2) {
            kept.add(sample.get(i));
        }
        sample = kept;
        stride *= 2;
    }

    /** Returns how the file is ordered, in words that follow "The file is", unless it may be by arrival. */
    Optional<String> otherThanArrival() {
        double trend = trend();
        double chance = Math.min(0.5, 0.15 + 2 / Math.sqrt(sample.size()));
        boolean descends = falls > rises && falls >= LEAST_TO_DESCEND - 1;
        if (descends && trend <= (events < LEAST_TO_SHUFFLE ? -1 : -Math.max(chance, 0.6))) {
            return Optional.of("sorted newest first and not by arrival");
        }
        // Short-lived keys, such as sessions, also come one after the other, but then time moves on through the file.
        boolean grouped = !keyReturned && keyChanges > 0 && events >= 2 * (keyChanges + 1);
        if (keyColumn != null && grouped && trend < 0.9 && (descends || fallsAtKeyChange * 3 >= keyChanges)) {
            return Optional.of("sorted by " + Printable.quoted(keyColumn) + " and not by arrival");
        }
        if (descends && falls > 9 * rises && trend < 0.75) {
            return Optional.of("sorted newest first, in parts, and not by arrival");
        }
        if (events >= LEAST_TO_SHUFFLE && trend < chance && falls * 3 > rises && leapsAbout()) {
            return Optional.of("shuffled, or sorted by something other than arrival");
        }
        return Optional.empty();
    }

    /** Parts that were joined in the wrong order have no trend either, but there most events lie near the one before. */
    private boolean leapsAbout() {
        long[] sorted = sample.stream().mapToLong(Point::time).sorted().toArray();
        Map<Integer, Integer> lastRank = new HashMap<>();
        int balance = 0;
        for (Point point : sample) {
            int rank = Arrays.binarySearch(sorted, point.time());
            Integer before = lastRank.put(point.partition(), rank);
            if (before != null) {
                balance += Math.abs(rank - before) * 6 > sorted.length ? 1 : -1;
            }
        }
        return balance >= 0;
    }

    /** Returns Kendall's rank correlation of place and time: 1 if time only rises, -1 if it only falls, 0 by chance. */
    private double trend() {
        long balance = 0;
        long pairs = 0;
        for (int i = 0; i < sample.size(); i++) {
            Point later = sample.get(i);
            for (Point earlier : sample.subList(0, i)) {
                if (earlier.partition() == later.partition() && earlier.time() != later.time()) {
                    balance += later.time() > earlier.time() ? 1 : -1;
                    pairs++;
                }
            }
        }
        return pairs == 0 ? 1 : (double) balance / pairs;
    }
}

package dev.tidemark.replay;

import dev.tidemark.replay.declare.NumberColumn;
import dev.tidemark.replay.declare.NumberFormat;
import dev.tidemark.replay.declare.RecordSource;
import dev.tidemark.replay.declare.TimeColumn;
import dev.tidemark.replay.declare.TimeParts;
import dev.tidemark.replay.declare.TimeSpelling;
import dev.tidemark.replay.input.EventFile;
import dev.tidemark.replay.input.Printable;
import dev.tidemark.replay.input.Problems;
import dev.tidemark.replay.input.Refusal;
import dev.tidemark.replay.input.Rows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the first pass learns: how the time and the sum are written, which partitions there are, and what to check. */
record Survey(
        TimeSpelling time, @Nullable NumberFormat sum, Set<String> partitions, List<String> names, List<String> notes) {
    private static final int MOST_PARTITIONS = 10_000;

    static Survey of(EventFile file, Options options) throws IOException {
        Watcher watcher = new Watcher(options);
        file.read("Looking at the columns", watcher);
        if (watcher.rows == 0) {
            throw new Refusal(
                    watcher.unreadable.count() == 0
                            ? "The file has no events: there is no row below its header, or no whole object."
                            : "No row can be read" + watcher.unreadable.listed());
        }
        List<String> notes = new ArrayList<>();
        TimeSpelling said =
                new TimeSpelling(null, options.unit, options.patterns, options.zone, options.locale, options.epoch);
        TimeSpelling time =
                watcher.time.recognise(said, options.decimalMark, file.hasDecimalPoint(), file.examples(), notes::add);
        return new Survey(time, sum(watcher, file, options), watcher.partitions, names(file, options), notes);
    }

    /** A component takes the user's spelling of a name, and for a number the name that the file gives. */
    private static List<String> names(EventFile file, Options options) {
        List<String> given = options.wanted().columns();
        return IntStream.range(0, given.size())
                .mapToObj(i -> given.get(i).matches("\\d+") ? file.names().get(i) : given.get(i))
                .toList();
    }

    private static @Nullable NumberFormat sum(Watcher watcher, EventFile file, Options options) {
        if (options.sum == null) {
            return null;
        }
        if (watcher.sum.numbers() == 0) {
            throw new Refusal("--sum needs numbers, but " + Printable.quoted(options.sum)
                    + " has none; its last value is " + Printable.quoted(watcher.lastSum) + ".");
        }
        return watcher.sum.format(options.decimalMark, file.hasDecimalPoint());
    }

    Survey inZone(String zone) {
        TimeSpelling moved =
                new TimeSpelling(time.number(), time.unit(), time.patterns(), zone, time.locale(), time.epoch());
        return new Survey(moved, sum, partitions, names, notes);
    }

    RecordSource record(Options options) {
        RecordSource record = new RecordSource(names.subList(0, options.time.size()), options.year, time);
        if (options.key != null) {
            record.add(names.get(options.keyIndex()), "key", String.class);
        }
        if (sum != null) {
            record.add(names.get(options.sumIndex()), "amount", sum.type());
        }
        return record;
    }

    private static final class Watcher implements Rows {
        private final Options options;
        private final TimeParts parts;
        private final TimeColumn time;
        private final NumberColumn sum;
        private final Set<String> partitions = new HashSet<>();
        private final Problems unreadable = new Problems();
        private String lastSum = "";
        private long rows;

        Watcher(Options options) {
            this.options = options;
            parts = options.timeParts();
            time = new TimeColumn(parts);
            sum = new NumberColumn(options.sum == null ? "" : options.sum);
        }

        @Override
        public void row(long place, List<String> cells) {
            rows++;
            time.observe(place, parts.join(cells));
            if (options.sum != null) {
                lastSum = cells.get(options.sumIndex());
                sum.observe(place, lastSum);
            }
            if (options.partition != null) {
                partitions.add(cells.get(options.partitionIndex()));
                if (partitions.size() > MOST_PARTITIONS) {
                    throw new Refusal("--partition " + Printable.quoted(options.partition) + " has more than "
                            + Printable.count(MOST_PARTITIONS) + " values. Name the source's partition, not a key.");
                }
            }
        }

        @Override
        public void unreadable(long place, String problem) {
            unreadable.add(place, problem);
        }
    }
}

package dev.tidemark.replay;

import dev.tidemark.replay.declare.NumberColumn;
import dev.tidemark.replay.declare.NumberFormat;
import dev.tidemark.replay.declare.RecordSource;
import dev.tidemark.replay.declare.TimeColumn;
import dev.tidemark.replay.declare.TimeSpelling;
import dev.tidemark.replay.input.EventFile;
import dev.tidemark.replay.input.Printable;
import dev.tidemark.replay.input.Problems;
import dev.tidemark.replay.input.Refusal;
import dev.tidemark.replay.input.Rows;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the first pass learns: how the time and the sum are written, and which partitions there are. */
record Survey(TimeSpelling time, @Nullable NumberFormat sum, Set<String> partitions) {
    private static final int MOST_PARTITIONS = 10_000;

    static Survey of(EventFile file, Options options) throws IOException {
        Watcher watcher = new Watcher(options);
        file.read("Looking at the columns", watcher);
        if (watcher.rows == 0) {
            throw new Refusal(
                    watcher.unreadable.count() == 0
                            ? "The file has a header but no rows."
                            : "No row can be read" + watcher.unreadable.listed());
        }
        TimeSpelling said = new TimeSpelling(null, options.unit, options.patterns, options.zone, options.locale);
        TimeSpelling time = watcher.time.recognise(said, options.decimalMark, file.hasDecimalPoint());
        if (options.sum == null) {
            return new Survey(time, null, watcher.partitions);
        }
        if (watcher.sum.numbers() == 0) {
            throw new Refusal("--sum needs numbers, but " + Printable.quoted(options.sum)
                    + " has none; its last value is " + Printable.quoted(watcher.lastSum) + ".");
        }
        return new Survey(time, watcher.sum.format(options.decimalMark, file.hasDecimalPoint()), watcher.partitions);
    }

    RecordSource record(Options options) {
        RecordSource record = new RecordSource(options.time, time);
        if (options.key != null) {
            record.add(options.key, "key", String.class);
        }
        if (options.sum != null && sum != null) {
            record.add(options.sum, "amount", sum.type());
        }
        return record;
    }

    private static final class Watcher implements Rows {
        private final Options options;
        private final TimeColumn time;
        private final NumberColumn sum;
        private final Set<String> partitions = new HashSet<>();
        private final Problems unreadable = new Problems();
        private String lastSum = "";
        private long rows;

        Watcher(Options options) {
            this.options = options;
            time = new TimeColumn(options.time);
            sum = new NumberColumn(options.sum == null ? "" : options.sum);
        }

        @Override
        public void row(long line, List<String> cells) {
            rows++;
            time.observe(line, cells.get(0));
            if (options.sum != null) {
                lastSum = cells.get(options.sumIndex());
                sum.observe(line, lastSum);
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
        public void unreadable(long line, String problem) {
            unreadable.add(line, problem);
        }
    }
}

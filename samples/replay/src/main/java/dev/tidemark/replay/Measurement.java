package dev.tidemark.replay;

import dev.tidemark.replay.declare.CompiledRecord;
import dev.tidemark.replay.input.EventFile;
import dev.tidemark.replay.input.Printable;
import dev.tidemark.replay.input.Refusal;
import dev.tidemark.report.LagRecorder;
import dev.tidemark.report.LagReport;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;

/** The second pass: the file through a {@link LagRecorder}. */
final class Measurement {
    final LagReport report;
    final EventFeed feed;
    final FileOrder order;
    final ClockChanges clockChanges;

    /** The number of each partition that had an event. */
    final Map<String, Integer> partitions = new HashMap<>();

    private final long[] outliers;

    private Measurement(EventFile file, Options options, Survey survey, CompiledRecord record, int partitionCount)
            throws IOException {
        LongStream.Builder flagged = LongStream.builder();
        LagRecorder.Builder<Object> builder = LagRecorder.builder(options.withBound(record.strategy()))
                .partitions(partitionCount)
                .onOutlier((event, index) -> flagged.add(index));
        options.windows().ifPresent(builder::window);
        order = new FileOrder(options.key, partitionCount);
        clockChanges = new ClockChanges(options, survey, record);
        LagRecorder<Object> recorder = builder.start();
        feed = new EventFeed(options, survey, record, (place, partition, event, timestamp) -> {
            int number = partitions.computeIfAbsent(partition, unused -> partitions.size());
            if (number >= partitionCount) {
                throw WindowRun.fileChanged();
            }
            recorder.push(number, event);
            order.add(number, options.keyOf(record, event), timestamp);
            clockChanges.add(place, event, timestamp);
        });
        file.read("Measuring", feed);
        report = recorder.finish();
        outliers = flagged.build().toArray();
    }

    static Measurement of(EventFile file, Options options, Survey survey, CompiledRecord record) throws IOException {
        int expected = Math.max(1, survey.partitions().size());
        Measurement first = new Measurement(file, options, survey, record, expected);
        long bad = first.feed.badRows.count();
        if (bad > first.feed.events) {
            throw new Refusal(Printable.count(bad) + " of " + Printable.count(bad + first.feed.events, "row")
                    + " cannot be read" + first.feed.badRows.listed()
                    + "\nCheck --time, and say how it is written with --pattern, --unit or --zone.");
        }
        // A partition that only bad rows name, such as a line of totals, would hold the watermark back for good.
        int heard = first.partitions.size();
        return heard == expected ? first : new Measurement(file, options, survey, record, heard);
    }

    /** Takes the index of an event among those that have a time. */
    boolean isOutlier(long index) {
        return Arrays.binarySearch(outliers, index) >= 0;
    }
}

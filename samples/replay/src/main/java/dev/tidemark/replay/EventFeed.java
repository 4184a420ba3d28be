package dev.tidemark.replay;

import dev.tidemark.replay.declare.CompiledRecord;
import dev.tidemark.replay.declare.NumberFormat;
import dev.tidemark.replay.input.Printable;
import dev.tidemark.replay.input.Problems;
import dev.tidemark.replay.input.Rows;
import dev.tidemark.time.TimestampAssigner;
import java.util.ArrayList;
import java.util.List;

/** Makes an event of each row, for one pass. A row with no readable time goes no further, and is counted. */
final class EventFeed implements Rows {
    /** Up to here, every window of a time can be represented. */
    private static final long FURTHEST = 1L << 60;

    /** Takes each event that has a time. */
    interface Sink {
        void accept(long line, String partition, Object event, long timestamp);
    }

    final Problems badRows = new Problems();
    final Problems badSums = new Problems();
    long badTimes;
    long events;

    private final Options options;
    private final Survey survey;
    private final CompiledRecord record;
    private final TimestampAssigner<Object> assigner;
    private final Sink sink;

    EventFeed(Options options, Survey survey, CompiledRecord record, Sink sink) {
        this.options = options;
        this.survey = survey;
        this.record = record;
        this.assigner = record.strategy().createTimestampAssigner();
        this.sink = sink;
    }

    @Override
    public void row(long line, List<String> cells) {
        NumberFormat timeNumber = survey.time().number();
        Object time = timeNumber == null ? cells.get(0) : timeNumber.read(cells.get(0));
        if (time == null || cells.get(0).isEmpty()) {
            badTime(
                    line,
                    cells.get(0).isEmpty() ? "the time is empty" : Printable.quoted(cells.get(0)) + " is not a number");
            return;
        }
        List<Object> values = new ArrayList<>(3);
        values.add(time);
        if (options.key != null) {
            values.add(cells.get(options.keyIndex()));
        }
        NumberFormat sum = survey.sum();
        Number amount = sum == null ? null : sum.read(cells.get(options.sumIndex()));
        if (sum != null) {
            values.add(amount == null ? sum.zero() : amount);
        }
        String partition = options.partition == null ? "" : cells.get(options.partitionIndex());
        boolean taken = deliver(line, partition, record.newEvent(values));
        if (taken && sum != null && amount == null) {
            badSums.add(line, Printable.quoted(cells.get(options.sumIndex())));
        }
    }

    private boolean deliver(long line, String partition, Object event) {
        long timestamp = assigner.extractTimestamp(event, TimestampAssigner.NO_TIMESTAMP);
        if (timestamp == TimestampAssigner.NO_TIMESTAMP) {
            badTime(line, CompiledRecord.inOptions(assigner.whySkipped(event, TimestampAssigner.NO_TIMESTAMP)));
            return false;
        }
        if (Math.abs(timestamp) > FURTHEST) {
            badTime(line, "the time is millions of years away");
            return false;
        }
        sink.accept(line, partition, event, timestamp);
        events++;
        return true;
    }

    private void badTime(long line, String problem) {
        badTimes++;
        badRows.add(line, problem);
    }

    @Override
    public void unreadable(long line, String problem) {
        badRows.add(line, problem);
    }
}

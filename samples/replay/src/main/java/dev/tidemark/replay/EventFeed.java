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
        void accept(long place, String partition, Object event, long timestamp);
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
    public void row(long place, List<String> cells) {
        List<Object> values = new ArrayList<>(cells.subList(0, options.time.size()));
        if (values.contains("")) {
            badTime(place, values.size() == 1 ? "the time is empty" : "a part of the time is empty");
            return;
        }
        NumberFormat timeNumber = survey.time().number();
        if (timeNumber != null) {
            Number time = timeNumber.read(cells.get(0));
            if (time == null) {
                badTime(place, Printable.quoted(cells.get(0)) + " is not a number");
                return;
            }
            values.set(0, time);
        }
        if (options.key != null) {
            values.add(cells.get(options.keyIndex()));
        }
        NumberFormat sum = survey.sum();
        Number amount = sum == null ? null : sum.read(cells.get(options.sumIndex()));
        if (sum != null) {
            values.add(amount == null ? sum.zero() : amount);
        }
        String partition = options.partition == null ? "" : cells.get(options.partitionIndex());
        boolean taken = deliver(place, partition, record.newEvent(values));
        if (taken && sum != null && amount == null) {
            badSums.add(place, Printable.quoted(cells.get(options.sumIndex())));
        }
    }

    private boolean deliver(long place, String partition, Object event) {
        long timestamp = assigner.extractTimestamp(event, TimestampAssigner.NO_TIMESTAMP);
        if (timestamp == TimestampAssigner.NO_TIMESTAMP) {
            badTime(place, CompiledRecord.inOptions(assigner.whySkipped(event, TimestampAssigner.NO_TIMESTAMP)));
            return false;
        }
        if (Math.abs(timestamp) > FURTHEST) {
            badTime(place, "the time is millions of years away");
            return false;
        }
        sink.accept(place, partition, event, timestamp);
        events++;
        return true;
    }

    private void badTime(long place, String problem) {
        badTimes++;
        badRows.add(place, problem);
    }

    @Override
    public void unreadable(long place, String problem) {
        badRows.add(place, problem);
    }
}

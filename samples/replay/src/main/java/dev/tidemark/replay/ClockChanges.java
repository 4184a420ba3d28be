package dev.tidemark.replay;

import dev.tidemark.replay.declare.CompiledRecord;
import dev.tidemark.replay.declare.RecordSource;
import dev.tidemark.replay.input.Printable;
import dev.tidemark.replay.input.Problems;
import dev.tidemark.time.TimestampAssigner;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows whose local time the zone's clocks repeat or skip.
 *
 * <p>A timestamp does not show whether its text had an offset, nor which skipped time it was moved from. So a row near a
 * change of the clocks is read again, by the same record with a fixed offset as its zone. If that gives another timestamp,
 * the time is local, and the fixed offset gives it back as it was written.
 */
final class ClockChanges {
    /** No region has this offset. */
    private static final ZoneOffset FIXED = ZoneOffset.MAX;

    private static final Duration NEAR = Duration.ofDays(1);

    private final ZoneId zone;
    private final ZoneRules rules;
    private final CompiledRecord record;
    private final RecordSource source;
    private final Problems repeated = new Problems();
    private final Problems skipped = new Problems();

    /** Compiled when a row first needs it, which in most files none does. */
    private @Nullable CompiledRecord withFixedOffset;

    ClockChanges(Options options, Survey survey, CompiledRecord record) {
        this.zone = survey.time().zone().isEmpty()
                ? ZoneOffset.UTC
                : ZoneId.of(survey.time().zone());
        this.rules = zone.getRules();
        this.record = record;
        this.source = survey.inZone(FIXED.getId()).record(options);
    }

    void add(long place, Object event, long timestamp) {
        Instant time = Instant.ofEpochMilli(timestamp);
        if (rules.getOffset(time.minus(NEAR)).equals(rules.getOffset(time.plus(NEAR)))) {
            return;
        }
        long again = readAtFixedOffset(event);
        if (again == timestamp || again == TimestampAssigner.NO_TIMESTAMP) {
            return;
        }
        LocalDateTime written = LocalDateTime.ofInstant(Instant.ofEpochMilli(again), FIXED);
        ZoneOffsetTransition change = rules.getTransition(written);
        if (change != null) {
            (change.isGap() ? skipped : repeated)
                    .add(place, written + " was read as " + time.atZone(zone).toOffsetDateTime());
        }
    }

    private long readAtFixedOffset(Object event) {
        if (withFixedOffset == null) {
            try {
                withFixedOffset = CompiledRecord.of(source.write("@WatermarkPolicy", /* skipInvalid= */ true));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return withFixedOffset
                .strategy()
                .createTimestampAssigner()
                .extractTimestamp(withFixedOffset.newEvent(record.components(event)), TimestampAssigner.NO_TIMESTAMP);
    }

    List<String> notes() {
        List<String> notes = new ArrayList<>();
        if (repeated.count() > 0) {
            notes.add(start(repeated) + " repeat when they go back.\n"
                    + "The text cannot say which of the two is meant, so each was read as the earlier one"
                    + repeated.listed()
                    + "\nEvents of the later hour then seem older than they are, which can raise the advised bound."
                    + "\nHave the source write an offset, or UTC.");
        }
        if (skipped.count() > 0) {
            notes.add(start(skipped) + " skip when they go forward.\n"
                    + "No clock there showed such a time, so each was moved on by the gap" + skipped.listed()
                    + "\nCheck --zone: the source may write UTC, or keep one offset all year.");
        }
        return notes;
    }

    private String start(Problems rows) {
        return Printable.count(rows.count(), "row") + (rows.count() == 1 ? " lies" : " lie")
                + " in the hour that the clocks of " + zone;
    }
}

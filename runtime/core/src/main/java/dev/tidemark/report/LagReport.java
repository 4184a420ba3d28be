package dev.tidemark.report;

import dev.tidemark.spi.Millis;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * How far out of order a stream was, and what each {@code outOfOrderness} would have lost. Immutable.
 *
 * <p>An event's <em>lag</em> is how far it is behind the highest timestamp before it. Losses are those of a pipeline
 * whose policy is the bound alone, with a watermark after every event; one that emits less often loses no more.
 *
 * <h2>Precision</h2>
 *
 * Quantiles and bounds are exact up to 10 s. Above that they are rounded up, by less than 1%; the worst lag and the
 * bound that keeps all are exact. Counts are exact at the strategy's own bound and at every bound that is whole in
 * milliseconds up to 10 s, tenths of a second up to 2 minutes, seconds up to 2 hours, minutes up to 5 days, hours up to
 * 100 days, or days up to 1,000. At any other bound they are at most those of a bound 1% lower, and never too low.
 */
public final class LagReport {
    static final double ADVISED_SHARE = 0.999;

    final Tally tally;
    final Losses losses;

    LagReport(Tally tally, Losses losses) {
        this.tally = tally;
        this.losses = losses;
    }

    /** Returns the number of events with a valid time. Shares are shares of this. */
    public long events() {
        return tally.events;
    }

    /** Returns the number of events that the strategy skipped for their time. */
    public long invalid() {
        return tally.invalid;
    }

    /** Returns the number of events that lag, whatever their partition. Equal timestamps are in order. */
    public long outOfOrder() {
        return tally.asOne.lags.countAbove(0);
    }

    /**
     * Returns the lag that this share of the {@link #outOfOrder} events do not exceed, or zero if there are none.
     *
     * @param share above 0 and at most 1: 0.5 for the median, and 1 for the worst
     */
    public Duration lagQuantile(double share) {
        return Duration.ofMillis(tally.asOne.lags.limitExceededBy(outside(share, outOfOrder())));
    }

    /** Returns the largest lag, or zero. */
    public Duration worstLag() {
        return Duration.ofMillis(tally.asOne.lags.max());
    }

    /** Returns how many events would arrive at or behind the watermark, whether or not a window still takes them. */
    public long behindWatermark(Duration bound) {
        return losses.lags.countAbove(Millis.nonNegative("The bound", bound));
    }

    /** Returns how many events would be too late for all their windows: {@code PipelineStatus.late()} at this bound. */
    public long dropped(Duration bound) {
        return losses.needs.countAbove(Millis.nonNegative("The bound", bound));
    }

    /**
     * Returns how many events the strategy drops as it is, with its whole policy and with the outliers left in. It is
     * run over the recorder's partitions, and a policy that reads the clock reads the system's.
     */
    public long droppedByStrategy() {
        return tally.droppedByStrategy;
    }

    /**
     * Returns the smallest bound at which this share of the events is not {@link #dropped}.
     *
     * @param share above 0 and at most 1, such as 0.99
     */
    public Duration boundKeeping(double share) {
        return Duration.ofMillis(losses.needs.limitExceededBy(outside(share, events())));
    }

    /** Returns the bound that keeps 99.9%, rounded up by a tenth at most to a value that reads well. */
    public Duration advisedBound() {
        long smallest = boundKeeping(ADVISED_SHARE).toMillis();
        return Duration.ofMillis(tally.buckets.roundUp(Durations.roundUp(smallest)));
    }

    /** Returns the annotation to write, as Java source: the advised bound, and {@code maxFuture} against outliers. */
    public String advisedPolicy() {
        String maxFuture = outliers() == 0 ? "" : ", maxFuture = \"" + Durations.format(LookAhead.LEAST_JUMP) + "\"";
        return "@WatermarkPolicy(outOfOrderness = \""
                + Durations.format(advisedBound().toMillis()) + "\"" + maxFuture + ")";
    }

    /** Returns the bounds that the text and the page list, in rising order. The counts at each are exact. */
    public List<Duration> candidateBounds() {
        return LossTable.rows(this).stream()
                .map(row -> Duration.ofMillis(row.bound()))
                .toList();
    }

    /**
     * Returns the number of events so far ahead of those around them that their time is probably wrong. They are counted
     * as events, but make no other event lag, as under {@code maxFuture}. So one wrong clock does not set the advice.
     */
    public long outliers() {
        return tally.outliers;
    }

    /** Returns the report for the same events with one watermark over all partitions. */
    public LagReport withOneWatermark() {
        return new LagReport(tally, tally.asOne);
    }

    /**
     * Returns the price of a watermark for each partition: the median of how far the slowest partition is behind the
     * fastest, which delays results on top of the bound. It is zero with one watermark, and empty if some partition had
     * sent nothing for more than half of the events.
     */
    public Optional<Duration> partitionDelay() {
        long median = isPartitioned() ? tally.waits.limitExceededBy((events() - outliers()) / 2) : 0;
        return median == Long.MAX_VALUE ? Optional.empty() : Optional.of(Duration.ofMillis(median));
    }

    /** Returns one HTML page with the findings and two charts. It needs no other file, and escapes the title. */
    public String toHtml(String title) {
        return new HtmlPage(this).render(Objects.requireNonNull(title, "The title is null"));
    }

    /** Returns the findings as plain text for people. The wording may change between releases. */
    @Override
    public String toString() {
        return TextPage.render(this);
    }

    boolean isPartitioned() {
        return losses != tally.asOne;
    }

    /** Returns how many of {@code total} may lie outside the share. Decimal, so that 0.999 of 1,000 leaves one. */
    private static long outside(double share, long total) {
        if (!(share > 0 && share <= 1)) {
            throw new IllegalArgumentException(
                    "A share must be above 0 and at most 1, such as 0.99 for 99%, but is " + share);
        }
        return BigDecimal.ONE
                .subtract(BigDecimal.valueOf(share))
                .multiply(BigDecimal.valueOf(total))
                .longValue();
    }
}

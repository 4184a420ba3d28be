package dev.tidemark.report;

/**
 * What each bound would lose under one way of keeping watermarks. With the bound B the watermark is {@code front - B -
 * 1}, so a time is at or below it exactly when {@code front - time > B}: a histogram of those distances answers for
 * every B.
 */
final class Losses {
    /** How far the front was past each event's timestamp. */
    final Histogram lags;

    /** How far the front was past each event's deadline: the smallest bound that keeps the event. */
    final Histogram needs;

    final LagSample sample = new LagSample();

    Losses(Buckets buckets) {
        lags = new Histogram(buckets);
        needs = new Histogram(buckets);
    }

    /** The {@code front} is the highest timestamp so far, or the lowest of those of all partitions. */
    void add(long index, long timestamp, long deadline, long front) {
        if (timestamp < front) {
            long lag = Durations.between(timestamp, front);
            long need = Durations.between(deadline, front);
            lags.add(lag);
            needs.add(need);
            sample.add(index, lag, need);
        }
    }
}

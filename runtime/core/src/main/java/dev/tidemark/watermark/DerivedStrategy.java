package dev.tidemark.watermark;

import dev.tidemark.spi.DeclaredStrategy;
import dev.tidemark.time.StreamClock;
import dev.tidemark.time.TimestampAssigner;

/** A strategy that keeps the timestamps of another and changes its watermarks. */
interface DerivedStrategy<T> extends DeclaredStrategy<T> {
    WatermarkStrategy<T> base();

    @Override
    default TimestampAssigner<T> createTimestampAssigner() {
        return base().createTimestampAssigner();
    }

    @Override
    default TimestampAssigner<T> createTimestampAssigner(StreamClock clock) {
        return base().createTimestampAssigner(clock);
    }
}

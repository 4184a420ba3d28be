package dev.tidemark.watermark;

import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.DeclaredStrategy;
import dev.tidemark.spi.Millis;
import dev.tidemark.time.StreamClock;
import dev.tidemark.time.TimestampAssigner;
import java.time.Duration;

/** Stamps events with the clock. The watermark stays 1 ms and the bound behind it, as this millisecond is not over. */
record ProcessingTimeStrategy<T>(long bound) implements DeclaredStrategy<T> {
    ProcessingTimeStrategy() {
        this(0);
    }

    @Override
    public TimestampAssigner<T> createTimestampAssigner() {
        return createTimestampAssigner(StreamClock.system());
    }

    @Override
    public TimestampAssigner<T> createTimestampAssigner(StreamClock clock) {
        return (event, recordTimestamp) -> clock.epochMillis();
    }

    @Override
    public WatermarkGenerator<T> createWatermarkGenerator(Context context) {
        StreamClock clock = context.clock();
        return new WatermarkGenerator<>() {
            @Override
            public void onEvent(T event, long eventTimestamp, WatermarkOutput output) {}

            @Override
            public void onPeriodicEmit(WatermarkOutput output) {
                output.emitWatermark(Millis.minus(Millis.minus(clock.epochMillis(), bound), 1));
            }
        };
    }

    @Override
    public WatermarkStrategy<T> withOutOfOrderness(Duration newBound) {
        return new ProcessingTimeStrategy<>(Millis.nonNegative("outOfOrderness", newBound));
    }

    @Override
    public Declaration declaration() {
        return Declaration.builder()
                .timeLag(Millis.plus(bound, 1))
                .processingTime()
                .build();
    }
}

package dev.tidemark.watermark;

import dev.tidemark.spi.Declaration;
import dev.tidemark.spi.DeclaredStrategy;
import dev.tidemark.spi.Millis;
import dev.tidemark.time.TimestampAssigner;
import java.time.Duration;

/** Bounded out-of-orderness over an assigner that is serializable and has no state, so that it can be shared. */
record BoundedStrategy<T>(TimestampAssigner<T> assigner, long bound) implements DeclaredStrategy<T> {
    /** Generated generators use this name too, so a job can change from one kind to the other. */
    private static final String HIGHEST = "tidemark.highest";

    @Override
    public TimestampAssigner<T> createTimestampAssigner() {
        return assigner;
    }

    @Override
    public WatermarkGenerator<T> createWatermarkGenerator(Context context) {
        return new WatermarkGenerator<>() {
            private long highest = Long.MIN_VALUE;

            @Override
            public void onEvent(T event, long eventTimestamp, WatermarkOutput output) {
                highest = Math.max(highest, eventTimestamp);
            }

            @Override
            public void onPeriodicEmit(WatermarkOutput output) {
                if (highest > Long.MIN_VALUE + bound + 1) {
                    output.emitWatermark(highest - bound - 1);
                }
            }

            @Override
            public void saveState(GeneratorState state) {
                state.put(HIGHEST, highest);
            }

            @Override
            public void restoreState(GeneratorState state) {
                highest = state.get(HIGHEST, Long.MIN_VALUE);
            }
        };
    }

    @Override
    public WatermarkStrategy<T> withOutOfOrderness(Duration newBound) {
        return new BoundedStrategy<>(assigner, Millis.nonNegative("outOfOrderness", newBound));
    }

    @Override
    public Declaration declaration() {
        return Declaration.builder().outOfOrderness(bound).build();
    }
}

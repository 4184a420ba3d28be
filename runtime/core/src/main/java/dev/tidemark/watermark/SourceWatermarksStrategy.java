package dev.tidemark.watermark;

import dev.tidemark.spi.Declaration;
import java.time.Duration;

record SourceWatermarksStrategy<T>(WatermarkStrategy<T> base) implements DerivedStrategy<T> {
    @Override
    public WatermarkGenerator<T> createWatermarkGenerator(Context context) {
        return new WatermarkGenerator<>() {
            @Override
            public void onEvent(T event, long eventTimestamp, WatermarkOutput output) {}

            @Override
            public void onPeriodicEmit(WatermarkOutput output) {}
        };
    }

    @Override
    public WatermarkStrategy<T> withOutOfOrderness(Duration bound) {
        throw new UnsupportedOperationException(
                "withOutOfOrderness cannot change watermarks that the source supplies; set the bound in the source");
    }

    @Override
    public Declaration declaration() {
        return Declaration.of(base).withoutPolicy().sourceWatermarks().build();
    }
}

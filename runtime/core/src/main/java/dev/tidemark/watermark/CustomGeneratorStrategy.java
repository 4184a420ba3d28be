package dev.tidemark.watermark;

import dev.tidemark.spi.Declaration;
import java.util.Objects;

record CustomGeneratorStrategy<T>(WatermarkStrategy<T> base, GeneratorFactory<T> factory)
        implements DerivedStrategy<T> {
    CustomGeneratorStrategy {
        Objects.requireNonNull(factory, "The generator factory is null");
    }

    @Override
    public WatermarkGenerator<T> createWatermarkGenerator(Context context) {
        return Objects.requireNonNull(factory.create(context), "The generator factory gave null");
    }

    @Override
    public Declaration declaration() {
        return Declaration.of(base).withoutPolicy().build();
    }
}

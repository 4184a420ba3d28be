package dev.tidemark.internal.progress;

import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.watermark.WatermarkStrategy;

/** A strategy whose partitions do not all have the same policy, as those of a join. */
public interface StrategyByPartition<T> extends WatermarkStrategy<T> {
    WatermarkGenerator<T> createWatermarkGenerator(int partition, Context context);
}

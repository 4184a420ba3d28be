package dev.tidemark.flink.internal.slices;

import dev.tidemark.watermark.WatermarkStrategy;
import java.io.Serializable;
import java.util.UUID;

/**
 * What the operators of one job need in order to decide whether a restored watermark holds.
 *
 * @param id drawn when the job was built. It tells a checkpoint that this job took itself, which Flink restores after a
 *     failure, from the one that the user started it with. Flink's own numbers cannot: the attempt starts again with a
 *     new job manager, and a job's id can be fixed across deployments.
 * @param strategy that of the job's first step
 */
public record Deployment(UUID id, WatermarkStrategy<?> strategy) implements Serializable {
    public Deployment(WatermarkStrategy<?> strategy) {
        this(UUID.randomUUID(), strategy);
    }
}

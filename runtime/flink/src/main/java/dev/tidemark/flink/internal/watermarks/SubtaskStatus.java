package dev.tidemark.flink.internal.watermarks;

import java.lang.reflect.Field;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.jspecify.annotations.Nullable;

/**
 * Whether a source's subtask is idle. Flink makes it so only if both its main output and its splits are idle, and never
 * looks at the splits again once the last has finished. No API gets past that, so this reads two private fields, which
 * Flink 1.20 to 2.3 have. Where they are missing, the main output alone is told.
 */
final class SubtaskStatus {
    private final WatermarkOutput main;
    private final WatermarkOutput subtask;

    SubtaskStatus(WatermarkOutput main) {
        this.main = main;
        this.subtask = field(main, "underlyingOutput") instanceof WatermarkOutput behind ? behind : main;
    }

    @SuppressWarnings("ReferenceEquality")
    boolean isIdle() {
        return subtask != main && Boolean.TRUE.equals(field(subtask, "isIdle"));
    }

    void markIdle() {
        main.markIdle();
        subtask.markIdle();
    }

    private static @Nullable Object field(Object owner, String name) {
        try {
            Field field = owner.getClass().getDeclaredField(name);
            return field.trySetAccessible() ? field.get(owner) : null;
        } catch (ReflectiveOperationException notASource) {
            return null;
        }
    }
}

package dev.tidemark.watermark;

import dev.tidemark.time.InvalidTimestampException;
import dev.tidemark.time.TimestampAssigner;
import java.io.Serializable;
import java.util.Objects;

record FunctionAssigner<T>(WatermarkStrategy.TimeFunction<? super T> time)
        implements TimestampAssigner<T>, Serializable {
    FunctionAssigner {
        Objects.requireNonNull(time, "The time function is null");
    }

    @Override
    public long extractTimestamp(T event, long recordTimestamp) {
        long timestamp = time.applyAsLong(event);
        if (timestamp == NO_TIMESTAMP) {
            throw new InvalidTimestampException(event.getClass().getSimpleName()
                    + ": the time function gave Long.MIN_VALUE, which stands for no time");
        }
        return timestamp;
    }
}

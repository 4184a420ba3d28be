package dev.tidemark.watermark;

import dev.tidemark.time.InvalidTimestampException;
import dev.tidemark.time.TimestampAssigner;
import java.io.Serializable;

record RecordTimeAssigner<T>() implements TimestampAssigner<T>, Serializable {
    @Override
    public long extractTimestamp(T event, long recordTimestamp) {
        if (recordTimestamp == NO_TIMESTAMP || recordTimestamp == -1) {
            throw new InvalidTimestampException(event.getClass().getSimpleName()
                    + ": forRecordTimestamps() needs the source's timestamp, but it is "
                    + (recordTimestamp == -1 ? "-1, which stands for none" : "missing")
                    + "; pass it with push(partition, event, recordTimestamp)");
        }
        return recordTimestamp;
    }
}

package dev.tidemark.kafka.consumer;

import org.jspecify.annotations.Nullable;

/** Says why a {@link KafkaPipeline} stopped, and the way out. The next run resumes from the last snapshot. */
public final class KafkaPipelineException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Whether the state and the offsets still agree, so that a last snapshot can be taken. */
    final boolean betweenRecords;

    private KafkaPipelineException(String message, @Nullable Throwable cause, boolean betweenRecords) {
        super(message, cause);
        this.betweenRecords = betweenRecords;
    }

    static KafkaPipelineException betweenRecords(String message, @Nullable Throwable cause) {
        return new KafkaPipelineException(message, cause, true);
    }

    static KafkaPipelineException likeACrash(String message, Throwable cause) {
        return new KafkaPipelineException(message + ": " + cause, cause, false);
    }
}

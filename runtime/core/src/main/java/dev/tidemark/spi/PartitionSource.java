package dev.tidemark.spi;

/** A source that knows more about its partitions than their events tell. The pipeline's thread calls it. */
public interface PartitionSource {
    /** Returns what the status calls a partition, such as {@code clicks-0}. */
    String name(int partition);

    /** Returns whether a partition may have records left to read. While it does, it is not idle, whatever it was. It is
     * called each time a generator marks the partition idle, and at no other time. */
    boolean hasUnread(int partition);

    /**
     * Returns the elapsed time that a partition's generator measures silence by, given the pipeline's own. A source
     * stops it while it does not know that the partition has nothing left to read. It never steps back.
     */
    long elapsedNanos(int partition, long pipelineNanos);

    /** Returns the time of day that a partition's generator sees, given the pipeline's own. */
    long epochMillis(int partition, long pipelineMillis);
}

package dev.tidemark.kafka.consumer;

/**
 * How much may be fetched ahead for one partition, so that all partitions together stay within a share of the heap.
 *
 * <p>Kafka's consumer keeps what it has fetched for a paused partition, and with it the broker's whole response. Each
 * partition may keep another response, so it is the response that must fit into one partition's share.
 *
 * @param bytes the size of a response, and of a partition's queue
 * @param records the length of a partition's queue
 */
record FetchLimits(int bytes, int records) {
    /** A producer's default batch. A broker sends a whole batch even if it is over the limit. */
    private static final int FEWEST_BYTES = 16 << 10;

    private static final int MOST_BYTES = 8 << 20;
    private static final int KAFKAS_BYTES_OF_ONE_PARTITION = 1 << 20;
    private static final int RECORDS_IN_ALL = 50_000;
    private static final int RECORDS_IN_ONE = 1_000;

    static FetchLimits of(int partitions) {
        int count = Math.max(1, partitions);
        // A power of two, so that it seldom changes when partitions are added.
        long share = Long.highestOneBit(Runtime.getRuntime().maxMemory() / 8 / count);
        return new FetchLimits(
                (int) Math.max(FEWEST_BYTES, Math.min(MOST_BYTES, share)),
                Math.max(1, Math.min(RECORDS_IN_ONE, RECORDS_IN_ALL / count)));
    }

    /** Returns one partition's part of a response. It is less than the queue takes, since it may be compressed. */
    int bytesOfOnePartition() {
        return Math.min(KAFKAS_BYTES_OF_ONE_PARTITION, bytes / 4);
    }

    boolean isFull(int waiting, long bytesPerRecord) {
        return waiting >= records || waiting * bytesPerRecord >= bytes;
    }
}

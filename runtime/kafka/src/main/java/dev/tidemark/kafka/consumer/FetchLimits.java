package dev.tidemark.kafka.consumer;

/**
 * How much may be fetched ahead for one partition, so that all partitions together stay within a share of the heap.
 *
 * <p>Kafka's consumer keeps what it has fetched for a paused partition, and with it the broker's whole response. Each
 * partition may keep another response, so it is the response that must fit into one partition's share. Responses get most
 * of the memory, since a backlog takes longer the smaller they are.
 *
 * @param responseBytes the size of a broker's response
 * @param pollRecords how many records the consumer decompresses and hands over at once
 * @param queueRecords the length of a partition's queue
 */
record FetchLimits(int responseBytes, int pollRecords, int queueRecords) {
    /** A producer's default batch. A broker sends a whole batch even if it is over the limit. */
    private static final int SMALLEST_RESPONSE = 16 << 10;

    private static final int LARGEST_RESPONSE = 8 << 20;
    private static final int KAFKAS_POLL_RECORDS = 500;
    private static final int RECORDS_IN_ALL = 50_000;
    private static final int RECORDS_IN_ONE = 1_000;

    /** Sizes are powers of two, so that they seldom change. {@code bytesPerRecord} is 0 unless records are too large. */
    static FetchLimits of(int partitions, long bytesPerRecord) {
        int count = Math.max(1, partitions);
        long share = Long.highestOneBit(Runtime.getRuntime().maxMemory() / 4 / count);
        int response = (int) Math.max(SMALLEST_RESPONSE, Math.min(LARGEST_RESPONSE, share));
        long fitting = Long.highestOneBit(response / 4 / Math.max(1, bytesPerRecord));
        return new FetchLimits(
                response,
                (int) Math.max(1, Math.min(KAFKAS_POLL_RECORDS, fitting)),
                Math.max(1, Math.min(RECORDS_IN_ONE, RECORDS_IN_ALL / count)));
    }

    int queueBytes() {
        return responseBytes / 4;
    }

    boolean isFull(int waiting, long bytesPerRecord) {
        return waiting >= queueRecords || waiting * bytesPerRecord >= queueBytes();
    }

    boolean asksLessOfKafkaThan(FetchLimits other) {
        return responseBytes < other.responseBytes || pollRecords < other.pollRecords;
    }
}

package dev.tidemark.kafka.consumer;

import java.util.Optional;

/**
 * A partition's end, as its leader gave it. All that was written before it was asked for lies below this offset.
 *
 * @param end the high watermark, which also covers open transactions
 * @param leaderEpoch the epoch of the leader that answered
 * @param askedMillis the wall clock when it was asked for
 * @param askedNanos the elapsed time then
 * @param answeredNanos the elapsed time when it came
 */
record Answer(long end, Optional<Integer> leaderEpoch, long askedMillis, long askedNanos, long answeredNanos) {}

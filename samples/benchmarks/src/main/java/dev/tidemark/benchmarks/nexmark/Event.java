package dev.tidemark.benchmarks.nexmark;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import org.jspecify.annotations.Nullable;

/** An element of Nexmark's one stream. It has exactly one of a person, an auction and a bid. */
@WatermarkPolicy(outOfOrderness = Events.BOUND)
public record Event(
        @Nullable Person person,
        @Nullable Auction auction,
        @Nullable Bid bid,
        @EventTime long time) {}

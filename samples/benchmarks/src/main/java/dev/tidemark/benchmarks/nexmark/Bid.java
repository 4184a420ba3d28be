package dev.tidemark.benchmarks.nexmark;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;

/** A price that a person offers in an auction. */
@WatermarkPolicy(outOfOrderness = Events.BOUND)
public record Bid(
        long auction, long bidder, long price, @EventTime long time) {}

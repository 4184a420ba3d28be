package dev.tidemark.benchmarks.nexmark;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;

/** An item that a person has put up for sale. The reserve is the lowest price that the seller accepts. */
@WatermarkPolicy(outOfOrderness = Events.BOUND)
public record Auction(
        long id, long seller, long reserve, @EventTime long time) {}

package dev.tidemark.benchmarks.nexmark;

import dev.tidemark.benchmarks.Jmh;
import java.time.Instant;
import java.util.Arrays;
import org.apache.beam.sdk.nexmark.NexmarkConfiguration;
import org.apache.beam.sdk.nexmark.sources.generator.Generator;
import org.apache.beam.sdk.nexmark.sources.generator.GeneratorConfig;

/** Builds events with Beam's generator, and keeps the fields that the queries read. Each call gives the same events. */
final class Events {
    static final long BOUND_MILLIS = 1_000;
    static final String BOUND = BOUND_MILLIS + "ms";

    private static final long START = Instant.parse("2025-06-01T00:00:00Z").toEpochMilli();

    private Events() {}

    static Event[] generate(int count) {
        NexmarkConfiguration settings = new NexmarkConfiguration();
        // Beam divides the rate among its generators.
        settings.numEventGenerators = 1;
        // The events of each second are shuffled, so none is late.
        settings.outOfOrderGroupSize = settings.firstEventRate * BOUND_MILLIS / 1_000;
        // These sizes only decide how much padding is generated, after all other fields.
        settings.avgAuctionByteSize = 0;
        settings.avgBidByteSize = 0;
        Generator generator = new Generator(new GeneratorConfig(settings, START, 0, count, 0));
        Event[] events = new Event[count];
        Arrays.setAll(events, unused -> convert(generator.nextEvent()));
        Jmh.compactHeap();
        return events;
    }

    private static Event convert(Generator.NextEvent next) {
        long time = next.eventTimestamp;
        var person = next.event.newPerson;
        var auction = next.event.newAuction;
        var bid = next.event.bid;
        return new Event(
                person == null ? null : new Person(person.id, person.name, time),
                auction == null ? null : new Auction(auction.id, auction.seller, auction.reserve, time),
                bid == null ? null : new Bid(bid.auction, bid.bidder, bid.price, time),
                time);
    }
}

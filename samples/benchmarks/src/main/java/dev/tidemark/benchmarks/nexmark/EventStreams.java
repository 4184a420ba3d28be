package dev.tidemark.benchmarks.nexmark;

import dev.tidemark.benchmarks.jobs.CountedWatermarks;
import dev.tidemark.benchmarks.jobs.EventSource;
import java.io.Serializable;
import java.time.Duration;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/** The source of a Flink job, which is the same for all contenders, and the streams that they take from it. */
final class EventStreams {
    final DataStream<Event> all;

    EventStreams(StreamExecutionEnvironment environment) {
        WatermarkStrategy<Event> watermarks = CountedWatermarks.withBound(Duration.ofMillis(Events.BOUND_MILLIS));
        all = environment.fromSource(
                EventSource.prebuilt(Event.class),
                watermarks.withTimestampAssigner((event, unused) -> event.time()),
                "Nexmark",
                TypeInformation.of(Event.class));
    }

    DataStream<Person> persons() {
        return select(Event::person, TypeInformation.of(Person.class));
    }

    DataStream<Auction> auctions() {
        return select(Event::auction, TypeInformation.of(Auction.class));
    }

    DataStream<Bid> bids() {
        return select(Event::bid, TypeInformation.of(Bid.class));
    }

    /** Returns what {@code part} gives for each event, unless that is null. */
    <T> DataStream<T> select(Part<T> part, TypeInformation<T> type) {
        return all.flatMap(
                (event, out) -> {
                    T selected = part.of(event);
                    if (selected != null) {
                        out.collect(selected);
                    }
                },
                type);
    }

    /** Gives what a query reads of an event, or null if it does not read the event. */
    interface Part<T> extends Serializable {
        @Nullable
        T of(Event event);
    }
}

package dev.tidemark.benchmarks.nexmark;

import dev.tidemark.benchmarks.jobs.EventSource;
import java.io.Serializable;
import java.time.Duration;
import org.apache.flink.api.common.eventtime.BoundedOutOfOrdernessWatermarks;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/** The source of a Flink job, which is the same for all contenders, and the streams that they take from it. */
final class EventStreams {
    /**
     * As many as a subtask of a live stream reads between two of Flink's periodic watermarks. A benchmark runs so much
     * faster that it would otherwise hold minutes of events between two.
     */
    private static final int EVENTS_PER_WATERMARK = 1_000;

    final DataStream<Event> all;

    EventStreams(StreamExecutionEnvironment environment) {
        WatermarkStrategy<Event> watermarks = context -> new CountedWatermarks();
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

    private static final class CountedWatermarks extends BoundedOutOfOrdernessWatermarks<Event> {
        private int events;

        CountedWatermarks() {
            super(Duration.ofMillis(Events.BOUND_MILLIS));
        }

        @Override
        public void onEvent(Event event, long time, WatermarkOutput output) {
            super.onEvent(event, time, output);
            if (++events % EVENTS_PER_WATERMARK == 0) {
                onPeriodicEmit(output);
            }
        }
    }
}

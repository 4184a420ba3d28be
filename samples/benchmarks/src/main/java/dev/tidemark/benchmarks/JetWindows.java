package dev.tidemark.benchmarks;

import com.hazelcast.config.Config;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.jet.aggregate.AggregateOperations;
import com.hazelcast.jet.datamodel.KeyedWindowResult;
import com.hazelcast.jet.pipeline.BatchSource;
import com.hazelcast.jet.pipeline.Pipeline;
import com.hazelcast.jet.pipeline.SinkBuilder;
import com.hazelcast.jet.pipeline.SourceBuilder;
import com.hazelcast.jet.pipeline.WindowDefinition;
import java.util.Objects;

/** A whole Jet job on one embedded Hazelcast member, which listens on the loopback address and looks for no other. */
final class JetWindows implements AutoCloseable {
    private static final String RUN = "run";
    private static final int BATCH = 1024;

    /** The job's functions are serialized, so they find the events and the sink through the member. */
    private static final class Run {
        final Tick[] events;
        final Sink sink;
        final long extra;
        int next;

        Run(Tick[] events, Sink sink, long extra) {
            this.extra = extra;
            this.events = events;
            this.sink = sink;
        }

        static Run of(HazelcastInstance member) {
            return (Run) Objects.requireNonNull(member.getUserContext().get(RUN));
        }

        void fill(SourceBuilder.SourceBuffer<Tick> buffer) {
            for (int end = Math.min(events.length, next + BATCH); next < end; next++) {
                buffer.add(events[next]);
            }
            if (next == events.length) {
                buffer.close();
            }
        }

        void receive(KeyedWindowResult<String, Long> result) {
            sink.accept(result.key(), result.start(), result.end() - extra, result.result());
        }
    }

    private final HazelcastInstance member = Hazelcast.newHazelcastInstance(alone());

    void run(Shape shape, Tick[] events, Sink sink) {
        // Jet keeps sessions apart that only touch. With a timeout that is 1 ms longer, it finds Flink's.
        long extra = shape.isSession() ? 1 : 0;
        member.getUserContext().put(RUN, new Run(events, sink, extra));
        BatchSource<Tick> source = SourceBuilder.batch("events", context -> Run.of(context.hazelcastInstance()))
                .<Tick>fillBufferFn(Run::fill)
                .build();
        Pipeline pipeline = Pipeline.create();
        pipeline.readFrom(source)
                .addTimestamps(Tick::time, Tick.BOUND_MILLIS)
                .groupingKey(Tick::key)
                .window(
                        shape.isSession()
                                ? WindowDefinition.session(shape.size + extra)
                                : WindowDefinition.sliding(shape.size, shape.slide))
                .aggregate(AggregateOperations.summingLong(Tick::value))
                .writeTo(SinkBuilder.sinkBuilder("results", context -> Run.of(context.hazelcastInstance()))
                        .<KeyedWindowResult<String, Long>>receiveFn(Run::receive)
                        .build());
        member.getJet().newJob(pipeline).join();
    }

    @Override
    public void close() {
        member.shutdown();
    }

    private static Config alone() {
        Config config = new Config()
                .setProperty("hazelcast.phone.home.enabled", "false")
                .setProperty("hazelcast.socket.bind.any", "false")
                .setProperty("hazelcast.logging.type", "none");
        config.getJetConfig().setEnabled(true);
        var network = config.getNetworkConfig().setPort(0);
        network.getInterfaces().setEnabled(true).addInterface("127.0.0.1");
        network.getJoin().getAutoDetectionConfig().setEnabled(false);
        network.getJoin().getMulticastConfig().setEnabled(false);
        return config;
    }
}

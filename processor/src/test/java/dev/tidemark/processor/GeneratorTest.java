package dev.tidemark.processor;

import static dev.tidemark.processor.Policies.event;
import static dev.tidemark.processor.Policies.marker;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.processor.testing.Emitted;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.spi.Declaration;
import dev.tidemark.testing.Allocation;
import dev.tidemark.time.StreamClock;
import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.watermark.WatermarkOutput;
import dev.tidemark.watermark.WatermarkStrategy;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

/** What a generated strategy promises to whoever runs it. */
class GeneratorTest {
    private final Emitted emitted = new Emitted();
    private final SetClock clock = new SetClock();

    @Test
    void onlyEmitOnEveryEventEmitsABoundBetweenTicks() {
        List.of(generator("Bounded"), generator("Eager")).forEach(generator -> {
            for (long time : new long[] {5_000, 4_000, 5_000, 6_000}) {
                generator.onEvent(event(time), time, emitted);
            }
        });
        assertThat(emitted.calls).containsExactly("3999", "4999");
    }

    @Test
    void nothingIsEmittedBeforeTheFirstEventOrBelowTheRangeOfALong() {
        WatermarkGenerator<Object> generator = generator("Bounded");
        generator.onPeriodicEmit(emitted);
        for (long time : new long[] {Long.MIN_VALUE + 1, Long.MIN_VALUE + 1_001, Long.MIN_VALUE + 1_002}) {
            generator.onEvent(event(time), time, emitted);
            generator.onPeriodicEmit(emitted);
        }
        assertThat(emitted.calls).containsExactly(Long.toString(Long.MIN_VALUE + 1));
    }

    @Test
    void advancingSaturates() {
        WatermarkGenerator<Object> generator = generator("IdleFirst");
        generator.onEvent(event(0), Long.MAX_VALUE - 9, emitted);
        generator.onPeriodicEmit(emitted);
        clock.nanos += Duration.ofDays(1).toNanos();
        generator.onPeriodicEmit(emitted);
        assertThat(emitted.calls).endsWith(Long.toString(Long.MAX_VALUE), "idle");
    }

    @Test
    void aClockThatStepsBackNeverLowersTheWatermark() {
        WatermarkGenerator<Object> generator = generator("Lagging");
        for (long now : new long[] {50_000, 20_000, 60_000}) {
            clock.millis = now;
            generator.onPeriodicEmit(emitted);
        }
        assertThat(emitted.calls).containsExactly("40000", "50000");
    }

    @Test
    void maxFutureFollowsAClockThatIsSetBack() {
        WatermarkGenerator<Object> generator = generator("Heartbeat");
        clock.millis = 9_000_000;
        generator.onPeriodicEmit(emitted);
        clock.millis = 0;
        generator.onPeriodicEmit(emitted);
        generator.onEvent(marker(0, 100_000L), 0, emitted);
        assertThat(emitted.calls).isEmpty();
    }

    @Test
    void onlyAPolicyThatNeedsTheClockAsksForItAndNoEventReadsIt() {
        for (String policy : List.of("Ascending", "Eager", "Both")) {
            assertThat(Policies.named(policy).createWatermarkGenerator(() -> {
                        throw new AssertionError(policy + " asked for the clock");
                    }))
                    .isNotNull();
        }
        WatermarkGenerator<Object> generator = generator("Everything");
        generator.onPeriodicEmit(emitted);
        clock.reads = 0;
        generator.onEvent(marker(1_000, 2L), 1_000, emitted);
        assertThat(clock.reads).isZero();
    }

    @Test
    void aMarkerWhoseWatermarkIsMissingMovesNothingAndIsLoggedOnce() {
        List<String> logged = new ArrayList<>();
        Logger log = Logger.getLogger("dev.tidemark");
        log.setFilter(record -> !logged.add(record.getMessage()));
        try {
            WatermarkGenerator<Object> generator = generator("Heartbeat");
            generator.onEvent(marker(1, null), 1, emitted);
            generator.onEvent(marker(2, null), 2, emitted);
        } finally {
            log.setFilter(null);
        }
        assertThat(emitted.calls).isEmpty();
        assertThat(logged).singleElement().asString().endsWith("Heartbeat.upTo is null");
    }

    @Test
    void theDeclarationIsTruthful() {
        Declaration all = Declaration.of(Policies.named("Everything"));
        assertThat(all.timeMember()).hasValue("Everything.time");
        assertThat(all.punctuatedBy()).hasValue("marker && upTo % 2 == 0");
        assertThat(List.of(all.outOfOrderness(), all.timeLag(), all.idleAfter(), all.advanceAfter(), all.maxFuture()))
                .extracting(millis -> millis.orElseThrow())
                .containsExactly(1_000L, 2_000L, 3_000L, 4_000L, 5_000L);
        assertThat(all.skipsInvalid()).isFalse();
        assertThat(Declaration.of(Policies.named("Ascending")).outOfOrderness()).hasValue(0);
        assertThat(Declaration.of(Policies.named("Marked")).outOfOrderness()).isEmpty();
    }

    @Test
    void aStrategyKeepsItsNewBoundThroughSerialization() throws IOException, ClassNotFoundException {
        WatermarkStrategy<Object> strategy = Policies.named("Marked").withOutOfOrderness(Duration.ofSeconds(7));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(strategy);
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())) {
            @Override
            protected Class<?> resolveClass(ObjectStreamClass type) throws ClassNotFoundException {
                return Class.forName(type.getName(), false, strategy.getClass().getClassLoader());
            }
        }) {
            assertThat(Declaration.of((WatermarkStrategy<?>) in.readObject()).outOfOrderness())
                    .hasValue(7_000);
        }
        assertThatThrownBy(() -> strategy.withOutOfOrderness(Duration.ofMillis(-1)))
                .hasMessageContaining("must not be negative");
    }

    @Test
    void pathsExpressionsAndEveryPolicyAllocateNothing() {
        var compiled = Javac.compile("""
                @WatermarkPolicy(outOfOrderness = "1s", timeLag = "1h", idleAfter = "1m", advanceAfter = "1m", maxFuture = "1h",
                        emitOnEveryEvent = true, watermarkFrom = "meta.upTo",
                        punctuatedBy = "unit == DAYS && meta.seq % 1000 == 0 && tag == 'end' && tag == name && name != 'x'")
                class Busy {
                    record Meta(Optional<Instant> at, Long seq, String upTo) {}
                    @EventTime(path = "at") Meta meta = new Meta(Optional.of(Instant.EPOCH), 5000L, "1970-01-01T00:00:07Z");
                    TimeUnit unit = DAYS;
                    CharSequence tag = new StringBuilder("end");
                    String name = "end";
                }""");
        var assigner = compiled.assigner("Busy");
        var generator = compiled.strategy("Busy").createWatermarkGenerator(() -> clock);
        Object event = compiled.event("Busy");
        HighestWatermark output = new HighestWatermark();

        assertThat(Allocation.bytesOnceWarm(() -> {
                    for (int i = 0; i < 10_000; i++) {
                        generator.onEvent(event, assigner.extractTimestamp(event, -1), output);
                        generator.onPeriodicEmit(output);
                    }
                }))
                .isZero();
        assertThat(output.highest).isEqualTo(7_000);
    }

    private WatermarkGenerator<Object> generator(String policy) {
        return Policies.named(policy).createWatermarkGenerator(() -> clock);
    }

    private static final class SetClock implements StreamClock {
        long millis;
        /** About to overflow, as System.nanoTime may be. */
        long nanos = Long.MAX_VALUE;

        int reads;

        @Override
        public long epochMillis() {
            reads++;
            return millis;
        }

        @Override
        public long elapsedNanos() {
            reads++;
            return nanos;
        }
    }

    private static final class HighestWatermark implements WatermarkOutput {
        long highest = Long.MIN_VALUE;

        @Override
        public void emitWatermark(long timestamp) {
            highest = Math.max(highest, timestamp);
        }

        @Override
        public void markIdle() {}

        @Override
        public void markActive() {}
    }
}

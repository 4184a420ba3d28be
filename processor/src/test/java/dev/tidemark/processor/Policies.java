package dev.tidemark.processor;

import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.watermark.WatermarkStrategy;
import java.util.Map;
import java.util.stream.Stream;

/** One event class under each policy that the tests run, compiled once. */
final class Policies {
    private static final Map<String, String> ATTRIBUTES = Map.ofEntries(
            Map.entry("Ascending", ""),
            Map.entry("Bounded", "outOfOrderness = '1s'"),
            Map.entry("Eager", "outOfOrderness = '1s', emitOnEveryEvent = true"),
            Map.entry("Marked", "punctuatedBy = 'marker'"),
            Map.entry("Both", "outOfOrderness = '1s', punctuatedBy = 'marker'"),
            Map.entry("Heartbeat", "punctuatedBy = 'marker', watermarkFrom = 'upTo', maxFuture = '1m'"),
            Map.entry("Lagging", "timeLag = '10s'"),
            Map.entry("Highest", "outOfOrderness = '1s', timeLag = '10s'"),
            Map.entry("Idle", "idleAfter = '5s'"),
            Map.entry("Advancing", "outOfOrderness = '1s', advanceAfter = '5s'"),
            Map.entry("MarkedAdvancing", "punctuatedBy = 'marker', advanceAfter = '5s'"),
            Map.entry("IdleFirst", "idleAfter = '2s', advanceAfter = '5s'"),
            Map.entry("AdvanceFirst", "idleAfter = '5s', advanceAfter = '2s'"),
            Map.entry("Guarded", "maxFuture = '1m', idleAfter = '5s'"),
            Map.entry("Production", "outOfOrderness = '1s', idleAfter = '2s', advanceAfter = '5s', maxFuture = '1m'"),
            Map.entry(
                    "Everything",
                    "outOfOrderness = '1s', punctuatedBy = 'marker && upTo % 2 == 0', watermarkFrom = 'upTo',"
                            + " timeLag = '2s', idleAfter = '3s', advanceAfter = '4s', maxFuture = '5s', emitOnEveryEvent = true"));

    private static final Compiled COMPILED = Javac.compile(Stream.concat(
                    Stream.of("record Tick(long time, boolean marker, Long upTo) {}"),
                    ATTRIBUTES.entrySet().stream()
                            .map(policy -> "@WatermarkPolicy("
                                    + policy.getValue().replace('\'', '"') + ") interface " + policy.getKey()
                                    + " { @EventTime static long time(Tick tick) { return tick.time(); } }"))
            .toList());

    private Policies() {}

    static WatermarkStrategy<Object> named(String name) {
        return COMPILED.strategy(name);
    }

    static Object event(long time) {
        return COMPILED.event("Tick", time, false, null);
    }

    static Object marker(long time, Long upTo) {
        return COMPILED.event("Tick", time, true, upTo);
    }
}

package dev.tidemark.flink;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.testing.Event;

/** Generated strategies for the scenario event. Their durations are short, to suit scenarios of a few hundred ms. */
public final class Policies {
    private Policies() {}

    @WatermarkPolicy(punctuatedBy = "marker")
    public static final class Markers {
        @EventTime
        static long time(Event event) {
            return event.time();
        }
    }

    @WatermarkPolicy(outOfOrderness = "5ms", emitOnEveryEvent = true)
    public static final class Eager {
        @EventTime
        static long time(Event event) {
            return event.time();
        }
    }

    @WatermarkPolicy(outOfOrderness = "5ms", idleAfter = "30ms")
    public static final class Idle {
        @EventTime
        static long time(Event event) {
            return event.time();
        }
    }

    @WatermarkPolicy(outOfOrderness = "5ms", idleAfter = "30ms", advanceAfter = "50ms")
    public static final class Advancing {
        @EventTime
        static long time(Event event) {
            return event.time();
        }
    }

    @WatermarkPolicy(outOfOrderness = "5ms", advanceAfter = "50ms")
    public static final class OnlyAdvancing {
        @EventTime
        static long time(Event event) {
            return event.time();
        }
    }

    @WatermarkPolicy(outOfOrderness = "5ms", timeLag = "80ms")
    public static final class OnlyLagging {
        @EventTime
        static long time(Event event) {
            return event.time();
        }
    }

    @WatermarkPolicy(punctuatedBy = "marker", timeLag = "80ms", idleAfter = "30ms", maxFuture = "40ms")
    public static final class Lagging {
        @EventTime
        static long time(Event event) {
            return event.time();
        }
    }
}

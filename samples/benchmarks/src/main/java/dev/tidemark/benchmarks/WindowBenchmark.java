package dev.tidemark.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Keyed sums in windows. Each call is a whole run, from an empty state to the last result. */
@State(Scope.Benchmark)
public class WindowBenchmark {
    @Param("TUMBLING_10S")
    public Shape shape = Shape.TUMBLING_10S;

    @Param("1000")
    public int keys;

    @Param("4000000")
    public int events;

    @Param("1")
    public int partitions;

    private Tick[] ticks = {};

    /** A member that lives as long as the trial, since starting it is no part of a job. */
    @State(Scope.Benchmark)
    public static class Member {
        final JetWindows jet = new JetWindows();

        @TearDown
        public void stop() {
            jet.close();
        }
    }

    @Setup
    public void build() {
        ticks = Tick.stream(events, keys);
        Jmh.compactHeap();
    }

    @Benchmark
    public Object floor() {
        return Floor.sum(ticks);
    }

    @Benchmark
    public Object tidemark() {
        Totals totals = new Totals();
        TidemarkWindows.run(shape, ticks, totals);
        return totals;
    }

    @Benchmark
    public Object tidemarkPartitioned() {
        Totals totals = new Totals();
        TidemarkWindows.runPartitioned(shape, partitions, ticks, totals);
        return totals;
    }

    @Benchmark
    public Object flink() throws Exception {
        Totals totals = new Totals();
        FlinkWindows.run(shape, ticks, totals);
        return totals;
    }

    /** Hazelcast asks for these options to be at its fastest. */
    @Benchmark
    @Fork(
            jvmArgsPrepend = {
                "--add-modules=java.se",
                "--add-exports=java.base/jdk.internal.ref=ALL-UNNAMED",
                "--add-opens=java.base/java.lang=ALL-UNNAMED",
                "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
                "--add-opens=java.management/sun.management=ALL-UNNAMED",
                "--add-opens=jdk.management/com.sun.management.internal=ALL-UNNAMED"
            })
    public Object jet(Member member) {
        Totals totals = new Totals();
        member.jet.run(shape, ticks, totals);
        return totals;
    }
}

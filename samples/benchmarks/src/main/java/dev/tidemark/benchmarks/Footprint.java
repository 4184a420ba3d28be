package dev.tidemark.benchmarks;

import java.lang.management.ManagementFactory;

/** The heap that open windows hold, apart from the events and their keys. */
final class Footprint {
    /** Opens windows, and returns what fires them all. */
    interface Holder {
        AutoCloseable hold(Sink sink) throws Exception;
    }

    private Footprint() {}

    static double perWindow(Holder holder) {
        try {
            // Once unmeasured, so that classes and their constants are loaded.
            holder.hold(new Totals()).close();
            Totals totals = new Totals();
            long before = usedHeap();
            AutoCloseable windows = holder.hold(totals);
            long held = usedHeap() - before;
            windows.close();
            return (double) held / (double) totals.results;
        } catch (Exception e) {
            throw new IllegalStateException("Measuring the footprint failed", e);
        }
    }

    private static long usedHeap() {
        // Twice, since what waits for a finalizer or a cleaner outlives the first collection.
        System.gc();
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}

package dev.tidemark.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.lang.ref.Reference;

/**
 * The heap that open windows hold, apart from the events and their keys. It is exact only under a collector that always
 * compacts, which the build chooses for this JVM.
 */
public final class Footprint {
    /** Opens windows, and returns what fires them all. */
    interface Holder {
        AutoCloseable hold(Sink sink) throws Exception;
    }

    private Footprint() {}

    static double perWindow(Holder holder) {
        try {
            Totals totals = new Totals();
            // With the windows first and without them after, so that classes and their constants are in both.
            long held = heapWhileOpen(holder, totals) - usedHeap();
            return (double) held / (double) totals.results;
        } catch (Exception e) {
            throw new IllegalStateException("Measuring the footprint failed", e);
        } finally {
            Reference.reachabilityFence(holder);
        }
    }

    private static long heapWhileOpen(Holder holder, Sink sink) throws Exception {
        AutoCloseable windows = holder.hold(sink);
        long used = usedHeap();
        windows.close();
        return used;
    }

    public static long usedHeap() {
        // Twice, since what waits for a finalizer or a cleaner outlives the first collection.
        System.gc();
        System.gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .sum();
    }
}

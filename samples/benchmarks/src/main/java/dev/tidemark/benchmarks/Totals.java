package dev.tidemark.benchmarks;

/** A sink that uses every part of a result, at next to no cost. */
public final class Totals implements Sink {
    long results;
    long mix;

    @Override
    public void accept(Object key, long start, long end, long sum) {
        results++;
        mix += start + end + sum + (key == this ? 1 : 0);
    }
}

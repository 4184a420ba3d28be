package dev.tidemark.internal.progress;

import java.util.Arrays;

/** The lowest of many watermarks, as a tournament tree: a change costs the logarithm of their number at most. */
final class LowestWatermark {
    /** Node {@code n} is the lower of {@code 2n} and {@code 2n + 1}; the second half holds the leaves. */
    private long[] tree = {Long.MAX_VALUE, Long.MAX_VALUE};

    long get() {
        return tree[1];
    }

    /** Sets one watermark. {@code Long.MAX_VALUE} takes it out of the running. */
    void set(int index, long watermark) {
        long[] nodes = tree;
        int node = (nodes.length >> 1) + index;
        long lowest = watermark;
        while (node > 1 && nodes[node] != lowest) {
            nodes[node] = lowest;
            lowest = Math.min(lowest, nodes[node ^ 1]);
            node >>= 1;
        }
        nodes[node] = lowest;
    }

    void makeRoomFor(int index) {
        while (index >= tree.length >> 1) {
            long[] old = tree;
            int leaves = old.length;
            tree = new long[2 * leaves];
            Arrays.fill(tree, Long.MAX_VALUE);
            System.arraycopy(old, leaves >> 1, tree, leaves, leaves >> 1);
            for (int node = leaves - 1; node > 0; node--) {
                tree[node] = Math.min(tree[2 * node], tree[2 * node + 1]);
            }
        }
    }
}

/**
 * Strategies and jobs on Apache Flink. {@link dev.tidemark.flink.TidemarkFlink} is the way in.
 *
 * <p>These classes are compiled against Flink 2 and also run on 1.20, so they call only what both have. The names of the
 * {@code Snapshot} classes and all that the serializers write are in savepoints, and must stay readable.
 */
@NullMarked
package dev.tidemark.flink;

import org.jspecify.annotations.NullMarked;

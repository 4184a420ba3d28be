/** Watermarks: how a stream says that time has passed. The shapes are Apache Flink's, with a primitive watermark. */
@NullMarked
package dev.tidemark.watermark;

import org.jspecify.annotations.NullMarked;

/** Jobs, and the pipeline that runs one in this JVM: strategy, then watermark, then windows. */
@NullMarked
package dev.tidemark.pipeline;

import org.jspecify.annotations.NullMarked;

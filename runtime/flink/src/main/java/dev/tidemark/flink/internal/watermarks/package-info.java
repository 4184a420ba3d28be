/** A strategy as Flink's sources run it: its assigner, its generators and what those of a subtask share. No API. */
@NullMarked
package dev.tidemark.flink.internal.watermarks;

import org.jspecify.annotations.NullMarked;

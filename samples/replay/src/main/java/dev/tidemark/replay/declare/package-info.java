/** Recognises how values are written, writes the annotated record and compiles it. No class here is API. */
@NullMarked
package dev.tidemark.replay.declare;

import org.jspecify.annotations.NullMarked;

/** A short stream of clicks through a real pipeline, step by step. Run it with {@code mvn -q -Pdemo}. */
@NullMarked
package dev.tidemark.quickstart;

import org.jspecify.annotations.NullMarked;

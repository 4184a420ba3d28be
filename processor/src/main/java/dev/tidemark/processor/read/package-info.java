/** Reads the annotations of one class, reports all that is wrong with them, and builds the model. */
@NullMarked
package dev.tidemark.processor.read;

import org.jspecify.annotations.NullMarked;

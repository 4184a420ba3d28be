/** One writer for each generated class. Writers only write: the model has been checked. */
@NullMarked
package dev.tidemark.processor.write;

import org.jspecify.annotations.NullMarked;

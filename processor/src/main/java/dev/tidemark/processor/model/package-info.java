/** A checked declaration, as the writers need it. It is immutable and holds no compiler element. */
@NullMarked
package dev.tidemark.processor.model;

import org.jspecify.annotations.NullMarked;

/** The annotation processor. Nothing in it is API. */
@NullMarked
package dev.tidemark.processor;

import org.jspecify.annotations.NullMarked;

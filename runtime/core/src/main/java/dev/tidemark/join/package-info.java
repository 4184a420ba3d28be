/** The events and the results of a job that joins two streams. */
@NullMarked
package dev.tidemark.join;

import org.jspecify.annotations.NullMarked;

/** What stands around a pipeline's stored state: the outline of its job, the checksummed frame, and the file. */
@NullMarked
package dev.tidemark.internal.snapshot;

import org.jspecify.annotations.NullMarked;

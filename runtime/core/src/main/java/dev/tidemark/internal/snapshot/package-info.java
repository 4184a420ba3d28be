/** How a snapshot's bytes are kept safely: in a frame with checksums, and in a file that is replaced atomically. */
@NullMarked
package dev.tidemark.internal.snapshot;

import org.jspecify.annotations.NullMarked;

/**
 * Values to bytes and back. These bytes are a stored format, which {@code
 * docs/contributing/snapshot-format.md} describes: a tag or a layout may be added, and never changed.
 */
@NullMarked
package dev.tidemark.internal.codec;

import org.jspecify.annotations.NullMarked;

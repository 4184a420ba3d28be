/** What both sides of the shuffle share: a window step, a key's slices or sessions, and their bytes. No API. */
@NullMarked
package dev.tidemark.flink.internal.slices;

import org.jspecify.annotations.NullMarked;

/** Values in order of time: those of one key, and the events of all keys that wait for the watermark. No API. */
@NullMarked
package dev.tidemark.internal.store;

import org.jspecify.annotations.NullMarked;

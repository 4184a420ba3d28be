/** Turns a file, however it was saved, into rows of the cells that were asked for. No class here is API. */
@NullMarked
package dev.tidemark.replay.input;

import org.jspecify.annotations.NullMarked;

/** What a job computes: the kinds of window, the aggregates, and their results. */
@NullMarked
package dev.tidemark.window;

import org.jspecify.annotations.NullMarked;

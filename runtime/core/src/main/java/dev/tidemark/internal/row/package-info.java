/** The rows of summaries and of {@code top} across a change of their figures, for both engines. No API. */
@NullMarked
package dev.tidemark.internal.row;

import org.jspecify.annotations.NullMarked;

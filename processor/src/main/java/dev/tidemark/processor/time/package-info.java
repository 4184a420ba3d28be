/** How a member's value becomes epoch milliseconds: the supported types, the checks on a format, and the code for it. */
@NullMarked
package dev.tidemark.processor.time;

import org.jspecify.annotations.NullMarked;

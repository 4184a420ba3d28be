/** The scanners and the calendar arithmetic behind {@code spi}. This is the lowest room, and uses no other. */
@NullMarked
package dev.tidemark.internal.text;

import org.jspecify.annotations.NullMarked;

/** The scanners and the calendar arithmetic behind {@code spi}. It uses no other package. */
@NullMarked
package dev.tidemark.internal.text;

import org.jspecify.annotations.NullMarked;

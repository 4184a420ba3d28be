/** The scanners and the calendar arithmetic behind {@code spi}, and pieces of messages. It uses no other package. */
@NullMarked
package dev.tidemark.internal.text;

import org.jspecify.annotations.NullMarked;

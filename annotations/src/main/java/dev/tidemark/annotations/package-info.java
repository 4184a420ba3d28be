/** The annotations that declare event time on an event class. They are needed only to compile. */
@NullMarked
package dev.tidemark.annotations;

import org.jspecify.annotations.NullMarked;

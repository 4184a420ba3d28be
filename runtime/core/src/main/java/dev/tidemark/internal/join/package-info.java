/** The two sides of a join, and what each kind of join does with their events. No API. */
@NullMarked
package dev.tidemark.internal.join;

import org.jspecify.annotations.NullMarked;

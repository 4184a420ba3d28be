/** What every engine makes of a step in a job's plan: its description, and its logic if it is not windows. No API. */
@NullMarked
package dev.tidemark.internal.step;

import org.jspecify.annotations.NullMarked;

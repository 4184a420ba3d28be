/**
 * The steps of a job. An operator takes keyed events and watermarks and gives results to an {@code Output}. It knows no
 * pipeline, clock or callback, so it can run alone or behind another. This is no API.
 */
@NullMarked
package dev.tidemark.internal.operator;

import org.jspecify.annotations.NullMarked;

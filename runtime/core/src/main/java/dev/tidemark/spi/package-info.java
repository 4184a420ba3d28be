/**
 * <b>Not for your code.</b> This is public only because generated code and Tidemark's own adapters live in other
 * packages.
 *
 * <p>What generated code calls stays for good, so that classes from an older processor keep working. The types that
 * describe and watch a job ({@link dev.tidemark.spi.JobPlan}, {@link dev.tidemark.spi.WindowShape}, {@link
 * dev.tidemark.spi.CalendarGrid}, {@link dev.tidemark.spi.UnitCheck} and the aggregates) are for adapters of the same
 * version as the runtime.
 */
@NullMarked
package dev.tidemark.spi;

import org.jspecify.annotations.NullMarked;

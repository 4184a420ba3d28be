/**
 * Measures how far out of order a stream is, and advises a bound. A {@link dev.tidemark.report.LagRecorder} takes the
 * events; its {@link dev.tidemark.report.LagReport} gives the findings as data, as text and as an HTML page.
 */
@NullMarked
package dev.tidemark.report;

import org.jspecify.annotations.NullMarked;

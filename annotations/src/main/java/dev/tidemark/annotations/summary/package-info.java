/**
 * The annotations that declare the figures of a window on a record; start at {@link
 * dev.tidemark.annotations.summary.Summary}. They are needed only to compile.
 */
// The figures also target fields, since javac can point at a component's annotation only through its field.
@NullMarked
package dev.tidemark.annotations.summary;

import org.jspecify.annotations.NullMarked;

/**
 * The language of time patterns. {@code PatternSyntax} turns text into a tree of parts, {@code PatternCheck} finds the
 * mistakes in it, {@code Steps} says how each part is read, and {@code PatternCompiler} writes the parser.
 */
@NullMarked
package dev.tidemark.processor.pattern;

import org.jspecify.annotations.NullMarked;

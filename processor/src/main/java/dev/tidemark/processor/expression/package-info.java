/** The language of {@code punctuatedBy}: text is parsed to {@code Syntax}, checked to a {@code Condition}, and written as Java. */
@NullMarked
package dev.tidemark.processor.expression;

import org.jspecify.annotations.NullMarked;

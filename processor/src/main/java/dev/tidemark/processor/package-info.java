/**
 * The annotation processor. Nothing in it is API. It runs one way: {@code read} checks a class and builds a {@code
 * model}, which {@code write} turns into source.
 */
@NullMarked
package dev.tidemark.processor;

import org.jspecify.annotations.NullMarked;

/** Tidemark beside its fastest peers, in JMH. {@link dev.tidemark.benchmarks.Main} runs them and prints the tables. */
@NullMarked
package dev.tidemark.benchmarks;

import org.jspecify.annotations.NullMarked;

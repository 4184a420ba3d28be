/** The replay tool: its command line, its three passes over a file, and what it prints. No class here is API. */
@NullMarked
package dev.tidemark.replay;

import org.jspecify.annotations.NullMarked;

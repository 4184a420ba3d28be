/** How generated code reaches a member of an event: finding fields and getters by name, and the null-safe code for a path. */
@NullMarked
package dev.tidemark.processor.member;

import org.jspecify.annotations.NullMarked;

/** What is known of the user's classes by reflection, and why a value cannot be stored or read. No API. */
@NullMarked
package dev.tidemark.internal.type;

import org.jspecify.annotations.NullMarked;

/** Only for generated code and Tidemark's own adapters. Do not call it from an application. What generated code calls here stays, so that classes from an older processor still link. */
@NullMarked
package dev.tidemark.spi;

import org.jspecify.annotations.NullMarked;

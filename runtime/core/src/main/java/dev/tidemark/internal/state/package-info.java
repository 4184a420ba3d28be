/** Where state lies: key tables, panes, accumulators, queues and heaps. They know no operator. This is no API. */
@NullMarked
package dev.tidemark.internal.state;

import org.jspecify.annotations.NullMarked;

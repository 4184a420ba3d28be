package dev.tidemark.pipeline;

import dev.tidemark.testing.Event;
import dev.tidemark.window.Aggregate;

/** A user's own sum of the events' values, whose accumulator is replaced at each step. A test supplies the result. */
interface BoxedSum extends Aggregate<Event, Long, Long> {
    @Override
    default Long create() {
        return 0L;
    }

    @Override
    default Long add(Long sum, Event event) {
        return sum + event.value();
    }

    @Override
    default Long merge(Long first, Long second) {
        return first + second;
    }
}

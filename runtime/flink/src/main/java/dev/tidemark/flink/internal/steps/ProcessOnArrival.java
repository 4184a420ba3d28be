package dev.tidemark.flink.internal.steps;

import dev.tidemark.flink.internal.types.JobTypes;
import dev.tidemark.pipeline.KeyedProcess;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/** Gives a process each event as it arrives. */
final class ProcessOnArrival<T> extends ProcessOperator<T, T> {
    private static final long serialVersionUID = 1L;

    ProcessOnArrival(KeyedProcess<?, ? super T, ?, ?> process, TypeInformation<T> eventType, JobTypes types) {
        super(process, eventType, types);
    }

    @Override
    public void open() throws Exception {
        super.open();
        if (WaitingEvents.mayBeIn(metadata)) {
            // The job has given up inOrder. What was waiting has arrived, and so comes before anything new.
            new WaitingEvents<T>(this, (key, time, events) -> events.forEach(event -> take(event, time)))
                    .releaseUpTo(Long.MAX_VALUE);
        }
    }

    @Override
    void take(T event, long time) {
        context.onEvent(event, time);
    }

    @Override
    void release() {}
}

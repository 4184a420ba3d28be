package dev.tidemark.snapshot;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.PipelineBuilder;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.Run;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A process that keeps one value, and shows it at the end. A subclass declares the value's type. */
abstract class Held<S> implements KeyedProcess<String, Event, S, String> {
    private static final long serialVersionUID = 1L;

    private final transient S state;

    Held(S state) {
        this.state = state;
    }

    static final class Anything extends Held<Object> {
        private static final long serialVersionUID = 1L;

        Anything(Object state) {
            super(state);
        }
    }

    @Override
    public void onEvent(Event event, Context<String, S, String> context) {
        context.setState(state);
        context.setTimer(Long.MAX_VALUE);
    }

    @Override
    public void onTimer(long time, Context<String, S, String> context) {
        context.emit(String.valueOf(context.state()));
    }

    static Snapshot snapshot(Held<?> process, Consumer<PipelineBuilder<Event, ?>> options) {
        Run run = new Run(Job.over(Parts.BOUNDED).keyBy(Event::key).process(process), options);
        run.push(Event.at(0));
        return run.pipeline.snapshot(Map.of());
    }

    /** Returns the value as the process shows it, or the empty text if it has none. */
    static String restored(Held<?> process, Snapshot snapshot, Consumer<PipelineBuilder<Event, ?>> options) {
        var builder = Pipeline.builder(Job.over(Parts.BOUNDED).keyBy(Event::key).process(process));
        options.accept(builder);
        return String.join("", builder.restore(snapshot).run(List.of()));
    }
}

package dev.tidemark.replay;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.PipelineStatus;
import dev.tidemark.replay.declare.CompiledRecord;
import dev.tidemark.replay.input.Printable;
import dev.tidemark.replay.input.Problems;
import dev.tidemark.replay.input.Refusal;
import dev.tidemark.spi.Millis;
import dev.tidemark.time.StreamClock;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The third pass: the file through the record that the tool prints, in a real {@link Pipeline}. */
final class WindowRun implements EventFeed.Sink {
    private static final Windows DEFAULT_WINDOWS = Windows.tumbling(Duration.ofMinutes(1));
    private static final int RESULTS_SHOWN = 3;

    final Problems outliers = new Problems();

    private final Options options;
    private final Measurement measurement;
    private final Pipeline<Object> pipeline;
    private final ArrivalClock clock = new ArrivalClock();
    private final Totals all = new Totals();
    private final List<String> first = new ArrayList<>();
    private long results;
    private long index;

    WindowRun(
            Options options,
            Measurement measurement,
            CompiledRecord record,
            Consumer<WindowResult<String, Totals>> sink) {
        this.options = options;
        this.measurement = measurement;
        Job<Object, WindowResult<String, Totals>> job = Job.over(options.withBound(record.strategy()))
                .keyBy(event -> options.keyOf(record, event))
                .window(options.windows().orElse(DEFAULT_WINDOWS))
                .aggregate(new Totals.Adding(event ->
                        options.sum == null ? (Number) 0 : (Number) record.component(event, options.sumIndex())));
        pipeline = Pipeline.builder(job)
                .partitions(measurement.partitions.size())
                .clock(clock)
                .start(sink.andThen(this::count));
    }

    @Override
    public void accept(long place, String partition, Object event, long timestamp) {
        if (measurement.isOutlier(index++)) {
            outliers.add(place, Instant.ofEpochMilli(timestamp).toString());
        } else {
            clock.now = Math.max(clock.now, timestamp);
        }
        Integer number = measurement.partitions.get(partition);
        if (number == null) {
            throw fileChanged();
        }
        try {
            pipeline.push(number, event);
        } catch (IllegalStateException e) {
            throw e.getCause() == null ? new TooManyWindows() : e;
        }
    }

    static Refusal fileChanged() {
        return new Refusal("The file changed while it was being read. Run the tool on a copy.");
    }

    static Refusal tooManyWindows() {
        return new Refusal("More windows are open at once than the heap holds. Give a smaller --out-of-orderness or a"
                + " longer --window, or start java with a larger -Xmx.");
    }

    private void count(WindowResult<String, Totals> result) {
        all.add(result.value());
        if (results++ < RESULTS_SHOWN) {
            String key = options.key == null ? "" : "  " + Printable.quoted(result.key());
            String end = options.session == null ? "" : " to " + Instant.ofEpochMilli(result.end());
            first.add("\n  " + Instant.ofEpochMilli(result.start()) + end + key + "  " + describe(result.value()));
        }
    }

    private String describe(Totals totals) {
        return Printable.count(totals.count, "event") + (options.sum == null ? "" : ", sum " + totals.sumText());
    }

    /** Ends the input and returns the summary. */
    String finish() {
        pipeline.finish();
        PipelineStatus status = pipeline.status();
        return "Replayed at " + (options.bound == null ? "the advised" : "your") + " bound, in " + windows() + ": "
                + Printable.count(status.late(), "event") + " dropped as late.\n"
                + Printable.count(results, "result") + " with " + describe(all)
                + (options.slide == null ? "" : " (an event counts in each of its windows)")
                + (results > RESULTS_SHOWN ? "; the first " + RESULTS_SHOWN : "") + ":" + String.join("", first);
    }

    private String windows() {
        if (options.session != null) {
            return "sessions with a gap of " + Millis.format(options.session);
        }
        if (options.window == null) {
            return "1m windows (see --window)";
        }
        return Millis.format(options.window) + " windows"
                + (options.slide == null ? "" : " that slide by " + Millis.format(options.slide));
    }

    /** The pipeline has reached its limit, which follows the size of the heap. */
    static final class TooManyWindows extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /**
     * Stands in for the clock at the time of recording, which {@code maxFuture} compares with: it shows the highest time
     * so far that is no outlier.
     */
    private static final class ArrivalClock implements StreamClock {
        private long now = Long.MIN_VALUE / 2;

        @Override
        public long epochMillis() {
            return now;
        }

        @Override
        public long elapsedNanos() {
            return 0;
        }
    }
}

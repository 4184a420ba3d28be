package dev.tidemark.pipeline;

import static dev.tidemark.pipeline.Jobs.ASCENDING;
import static dev.tidemark.pipeline.Jobs.TENS;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.testing.Event;
import dev.tidemark.testing.RandomRuns;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** An aggregate may give null, with every option. */
class NullResultsTest {
    private static final Job.Keyed<Event, String> KEYED = Job.over(ASCENDING).keyBy(Event::key);
    private static final List<Event> EVENTS = List.of(Event.of("a", 1, 1), Event.of("a", 21, 2), Event.of("a", 41, 3));

    /** Gives the sum if it is even, and otherwise null. */
    private record EvenSum(boolean mergesInAnyOrder) implements BoxedSum {
        @Override
        public Long result(Long sum) {
            return sum % 2 == 0 ? sum : null;
        }
    }

    @Test
    void earlyResultsHoldItAndGapsRepeatIt() {
        var job =
                KEYED.window(TENS).earlyResults(ofMillis(5)).aggregate(new EvenSum(false), Gaps.previous(ofMillis(10)));

        assertThat(Pipeline.builder(job).run(EVENTS))
                .extracting(result -> result.start() + " " + result.firing() + " " + result.value())
                .containsExactly(
                        "0 EARLY null",
                        "0 ON_TIME null",
                        "10 ON_TIME null",
                        "20 EARLY 2",
                        "20 ON_TIME 2",
                        "30 ON_TIME 2",
                        "40 EARLY null",
                        "40 ON_TIME null");
    }

    @Test
    void theNextStepGetsIt() {
        var job = KEYED.window(TENS)
                .aggregate(new EvenSum(true), Gaps.value(0L, ofMillis(10)))
                .then(sums -> sums.window(Windows.tumbling(ofMillis(100))).aggregate(Aggregates.toList()));

        assertThat(Pipeline.builder(job).run(EVENTS).get(0).value())
                .extracting(WindowResult::value)
                .containsExactly(null, 0L, 2L, 0L, null);
    }

    @Test
    void snapshotsKeepItInGapsInLaterStepsAndInWhatTheSinkRefused() {
        Random random = new Random(1);
        List<String> seen = new ArrayList<>();
        for (int i = 0; i < 30; i++) {
            boolean last = i % 2 == 0;
            var aggregate = new EvenSum(random.nextBoolean());
            var sums = i < 10
                    ? KEYED.window(TENS).aggregate(aggregate, Gaps.previous(ofMillis(50)))
                    : RandomRuns.windows(KEYED, aggregate, last, random);
            Job<Event, ?> job = last
                    ? sums
                    : sums.then(
                            all -> all.window(Windows.tumbling(ofMillis(50))).aggregate(Aggregates.toList()));
            seen.addAll(RandomRuns.assertRestartsChangeNothing(job, 60, random.nextLong()));
        }
        assertThat(seen)
                .contains("refused")
                .anyMatch(line -> line.contains("EARLY") && line.endsWith("= null"))
                .anyMatch(line -> line.endsWith("= null]"));
    }
}

package dev.tidemark.internal.step;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.internal.codec.Vocabulary;
import dev.tidemark.internal.state.StepOutline;
import dev.tidemark.pipeline.Job;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.NumericAggregate;
import dev.tidemark.spi.WindowShape;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.Run;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StepDescriptionTest {
    @Test
    void bothFormatsKeepTheirWording() {
        StepDescription step = days("Etc/UTC", Aggregates.count());

        assertThat(step.lines(true))
                .containsExactly("a key", "calendar DAYS in Etc/UTC with an offset of 5 ms", "the aggregate count");
        assertThat(step.notes())
                .isEqualTo(Map.of(
                        "operator", "combined", "windows", "DAYS in Z, offset 5 ms", "allowed lateness", "0 ms"));
    }

    @ParameterizedTest
    @CsvSource({"Etc/UTC, UTC, true", "Z, GMT, true", "Etc/GMT-1, +01:00, true", "Europe/London, UTC, false"})
    void bothFormatsAgreeOnWhichZonesAreTheSame(String stored, String now, boolean same) {
        StepDescription before = days(stored, Aggregates.count());
        StepDescription after = days(now, Aggregates.count());

        assertThat(difference(before.lines(true), after) == null).isEqualTo(same);
        assertThat(after.differencesFromNotes(before.notes()).isEmpty()).isEqualTo(same);
    }

    @Test
    void aPipelineGoesOnWithItsZoneSpeltOtherwise() {
        Run before = new Run(dailyCounts("Etc/UTC"));
        before.push(Event.at(1));
        Run after = new Run(dailyCounts("UTC"));
        after.restore(before.pipeline.snapshot(Map.of()));
        after.push(Event.at(2));
        after.pipeline.finish();

        assertThat(after.trace).contains("null 0 86400000 ON_TIME at " + Long.MAX_VALUE + " = 2");
    }

    @Test
    void aStoredZoneThatThisJvmLacksIsADifference() {
        List<String> stored = List.of("a key", "calendar DAYS in Mars/Gale", "the aggregate count");

        assertThat(difference(stored, days("UTC", Aggregates.count()))).contains("has (calendar DAYS in Mars/Gale)");
    }

    @Test
    void whatMessagesCallASumDoesNotMakeItACount() {
        var sum = new NumericAggregate<Event, Long>(NumericAggregate.Kind.SUM_LONG, Event::value, "Aggregates.count");

        assertThat(days("UTC", sum).lines(true)).endsWith("the aggregate sumLong");
    }

    private static String difference(List<String> stored, StepDescription now) {
        return StepChange.between(
                        new StepOutline(stored), new StepOutline(now.lines(true)), new Vocabulary(List.of(), List.of()))
                .difference();
    }

    private static StepDescription days(String zone, Aggregate<Event, ?, ?> aggregate) {
        WindowShape shape = new WindowShape.Calendar(ChronoUnit.DAYS, ZoneId.of(zone), 5);
        return new StepDescription(new JobPlan.Windowed<Event>(shape, 0, aggregate));
    }

    private static Job<Event, ?> dailyCounts(String zone) {
        return Job.over(WatermarkStrategy.of(Event::time))
                .window(Windows.calendar(ChronoUnit.DAYS, ZoneId.of(zone)))
                .aggregate(Aggregates.count());
    }
}

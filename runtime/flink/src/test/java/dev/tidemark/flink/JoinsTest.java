package dev.tidemark.flink;

import static java.time.Duration.ZERO;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.OnInvalid;
import dev.tidemark.annotations.WatermarkPolicy;
import dev.tidemark.join.Either;
import dev.tidemark.join.Joined;
import dev.tidemark.pipeline.Job;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.FlightJoins;
import dev.tidemark.testing.FlightJoins.Flight;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Rolling;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

public class JoinsTest {
    @WatermarkPolicy(emitOnEveryEvent = true)
    public record Sale(
            String id, @EventTime(unit = TimeUnit.SECONDS) long at) {}

    /** A rate and a payment alike. It is a class whose fields can change. */
    @WatermarkPolicy(emitOnEveryEvent = true)
    public static final class Note {
        public String id;
        public long amount;

        @EventTime(unit = TimeUnit.SECONDS, onInvalid = OnInvalid.SKIP)
        public Long at;

        static Note of(String id, Long at, long amount) {
            Note note = new Note();
            note.id = id;
            note.at = at;
            note.amount = amount;
            return note;
        }
    }

    private static final Job.Keyed<Sale, String> SALES =
            Job.over(JoinsTest_SaleWatermarks.strategy()).keyBy(Sale::id);
    private static final Job.Keyed<Note, String> NOTES =
            Job.over(JoinsTest_NoteWatermarks.strategy()).keyBy(note -> note.id);

    private StreamExecutionEnvironment environment = LocalFlink.environment();

    private static <T> DataStream<T> withOwnUid(DataStream<T> source) {
        source.getTransformation().setUid("source " + source.getId());
        return source;
    }

    private DataStream<Sale> sales(Sale... events) {
        return withOwnUid(ListSource.of(environment, List.of(events), Sale.class, JoinsTest_SaleWatermarks.strategy()));
    }

    private DataStream<Note> notes(Note... events) {
        return withOwnUid(ListSource.of(environment, List.of(events), Note.class, JoinsTest_NoteWatermarks.strategy()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"STREAMING", "BATCH"})
    void ordersFindTheirPaymentsSalesTheirRatesAndPaymentsTheirRecentPast(String mode) throws Exception {
        environment = LocalFlink.environment("execution.runtime-mode", mode, "execution.sorted-inputs.memory", "8m");
        var paid = SALES.join(NOTES).between(ZERO, ofMinutes(15)).leftOuter();
        var unpaid = paid.then(pairs -> pairs.filter(pair -> pair.right() == null)
                .keyBy(Joined::left)
                .window(Windows.tumbling(ofSeconds(1)))
                .aggregate(Aggregates.count()));
        var orders = sales(new Sale("1", 0), new Sale("2", 10));
        var payments = notes(Note.of("1", 900L, 5), Note.of("2", 911L, 6));
        var pairs = InThisJvm.collect(TidemarkFlink.run(paid, orders, payments));
        var alone = InThisJvm.collect(TidemarkFlink.run(unpaid, orders, payments));

        var priced = InThisJvm.collect(TidemarkFlink.run(
                SALES.join(NOTES).asOf().inner(),
                sales(new Sale("EUR", 5)),
                notes(
                        Note.of("EUR", 1L, 100),
                        Note.of("EUR", 5L, 150),
                        Note.of("EUR", 5L, 200),
                        Note.of("EUR", 6L, 300))));

        var recent = InThisJvm.collect(TidemarkFlink.run(
                SALES.rolling(ofMinutes(5)).aggregate(Aggregates.count()),
                sales(
                        new Sale("a", 0),
                        new Sale("a", 100),
                        new Sale("a", 100),
                        new Sale("a", 400),
                        new Sale("a", 401))));
        LocalFlink.execute(environment);

        assertThat(pairs.stream().map(pair -> pair.left().id + " " + (pair.right() == null ? null : pair.right().at)))
                .containsExactlyInAnyOrder("1 900", "2 null");
        assertThat(alone).containsExactly(WindowResult.of(new Sale("2", 10), 910_000, 911_000, 1L, 0));
        assertThat(priced.stream().map(pair -> pair.right().amount)).containsExactly(200L);
        assertThat(recent.stream().map(Rolling::value)).containsExactly(1L, 3L, 3L, 3L, 2L);
    }

    @Test
    void anOrderComesAloneWhenBothStreamsHaveStopped() throws Exception {
        var strategy = Policies_AdvancingWatermarks.strategy();
        var side = Job.over(strategy).keyBy(Event::key);
        var results = InThisJvm.collect(TidemarkFlink.run(
                side.join(side).between(ZERO, ofMillis(300)).leftOuter(),
                ListSource.unending(environment, List.of(Event.at(1000)), Event.class, strategy),
                withOwnUid(ListSource.unending(environment, List.<Event>of(), Event.class, strategy))));
        try (var job = LocalFlink.start(environment)) {
            job.await("the order", () -> !results.isEmpty());
        }
        assertThat(results).containsExactly(new Joined<>(Event.at(1000), null));
    }

    @Test
    void anEventThatItsSideSkipsComesOutAsEither() throws Exception {
        Queue<Tuple2<Either<Sale, Note>, String>> invalid = new ConcurrentLinkedQueue<>();
        TidemarkFlink.builder(SALES.join(NOTES).asOf().inner())
                .onInvalid(stream -> InThisJvm.collect(stream, invalid))
                .run(sales(), notes(Note.of("7", null, 1)));
        LocalFlink.execute(environment);

        assertThat(invalid).singleElement().satisfies(skipped -> {
            assertThat(skipped.f0.right().id).isEqualTo("7");
            assertThat(skipped.f1).contains("Note.at");
        });
    }

    @Test
    void underObjectReuseALaterOperatorMayChangeAnEventThatIsStillStored() throws Exception {
        environment = LocalFlink.environment("pipeline.object-reuse", "true", "parallelism.default", "1");
        var amounts = InThisJvm.collect(TidemarkFlink.run(
                        SALES.join(NOTES).asOf().inner(),
                        sales(new Sale("EUR", 5), new Sale("EUR", 6)),
                        notes(Note.of("EUR", 1L, 100)))
                .map(pair -> ++pair.right().amount, Types.LONG));
        LocalFlink.execute(environment);
        assertThat(amounts).containsExactly(101L, 101L);
    }

    @Test
    @SuppressWarnings("unchecked")
    void theWrongStreamsAreRefusedBeforeAnythingIsAdded() {
        var join = TidemarkFlink.builder(SALES.join(NOTES).asOf().inner());
        DataStream<Sale> sales = sales();
        DataStream<Note> notes = notes();
        assertThatThrownBy(() -> join.run(notes, sales)).hasMessageEndingWith("Give the left stream first.");
        assertThatThrownBy(() -> join.run((DataStream<Either<Sale, Note>>) (DataStream<?>) sales))
                .hasMessageContaining("needs a stream for each side");
        assertThatThrownBy(() -> TidemarkFlink.builder(FlightJoins.LAST_HOUR).run(sales, notes))
                .hasMessageContaining("no join");
        assertThat(environment.getTransformations()).isEmpty();
    }

    @Test
    @Tag("slow")
    void aYearOfFlightsGivesTheFiguresOfPlainCounting() throws Exception {
        environment = LocalFlink.environment("pipeline.object-reuse", "true");
        DataStream<Flight> flights = ListSource.of(environment, FlightJoins.read(), Flight.class, FlightJoins.STRATEGY);
        var near = InThisJvm.collect(TidemarkFlink.run(FlightJoins.NEAR, flights, flights));
        var latest = InThisJvm.collect(TidemarkFlink.run(FlightJoins.LATEST, flights, flights));
        var lastHour = InThisJvm.collect(TidemarkFlink.run(FlightJoins.LAST_HOUR, flights));
        LocalFlink.execute(environment);
        FlightJoins.check(near, latest, lastHour);
    }
}

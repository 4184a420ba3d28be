package dev.tidemark.processor.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.processor.summary.Events.Flight;
import dev.tidemark.processor.summary.Events.Probe;
import dev.tidemark.processor.summary.Events.Tick;
import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.processor.testing.Message;
import dev.tidemark.processor.testing.Summaries;
import dev.tidemark.testing.Allocation;
import dev.tidemark.testing.Flights;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.util.Utf8;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What generated summaries do at the edges. {@link SummaryPropertyTest} has the broad middle. */
class SummaryTest {
    private static final Compiled COMPILED = new Javac()
            .alsoOnClassPath(Javac.locationOf(Events.class))
            .run(Stream.of(
                            "@Summary(Probe.class) record Plain(@Count long n, @Last(\"time\") long last, @Sum(\"inverse\") long sum) {}",
                            """
                            @Summary(Probe.class) record Guarded(@Sum("size") long sum, @Max("size") long max,
                                @Count(where = "size > 1 && size < 9") long some,
                                @Sum(value = "inverse", where = "size != 0") long inverses,
                                @Min(value = "inverse", where = "size != 0") Long least) {}""",
                            "@Summary(Long.class) record Total(@Sum(\"longValue\") long cents) {}",
                            "@Summary(Long.class) record Average(@Mean(\"longValue\") double mean) {}",
                            "@Summary(Double.class) public record Spread(@StdDev(\"doubleValue\") double spread) {}",
                            """
                            @Summary(com.google.protobuf.DescriptorProtos.FieldDescriptorProto.class) record Proto(
                                @Min("number") Integer least, @Count("name") long named, @Last("options.packed") Boolean packed,
                                @Count(where = "number < 9") long low) {}""",
                            """
                            @Summary(org.apache.avro.util.Utf8.class) record Avro(@First("text") String first,
                                    @Distinct("text") long texts, @Count(where = "text == 'a'") long a,
                                    @Count(where = "text != 'a' && text != 'b'") long other) {
                                static org.apache.avro.util.Utf8 text(org.apache.avro.util.Utf8 event) { return event; } }""",
                            """
                            @Summary(java.util.concurrent.atomic.AtomicReference.class) record Untyped(@Distinct("get") long values,
                                @First("get") Object first, @Last("get") Optional<Object> last) {}""",
                            """
                            @Summary(Long.class) public record Wide(@StdDev("longValue") double whole, @StdDev("big") Double big,
                                    @StdDev("decimal") Double decimal, @StdDev(value = "longValue", where = "longValue != 0") Double some)
                                    implements java.util.function.Supplier<List<Double>> {
                                static java.math.BigInteger big(Long n) { return java.math.BigInteger.TEN.pow(25).add(java.math.BigInteger.valueOf(n)); }
                                static BigDecimal decimal(Long n) { return BigDecimal.valueOf(n).add(new BigDecimal("0.37")); }
                                @Override public List<Double> get() { return List.of(whole, big, decimal, some); } }""",
                            """
                            @Summary(Tick.class) record Everything(@StdDev("time") double jitter, @Count long n, @Count(where = "boxed > 5") long some,
                                @Sum("size") long volume, @Min("size") long min, @Max("price") double max,
                                @Mean("price") double mean, @StdDev("price") double spread, @First("price") double open,
                                @Last("boxed") Integer last, @Sum(value = "boxed", where = "size % 2 == 0") long even) {}""",
                            """
                            @Summary(Flight.class) public record Traffic(@Count long flights, @Count(where = "delay > 15") long delayed,
                                    @Sum("distance") long miles, @Min("delay") int least, @Max("delay") int most,
                                    @Distinct("dest") long destinations) implements java.util.function.Supplier<long[]> {
                                @Override public long[] get() { return new long[] {flights, delayed, miles, least, most, destinations}; } }""")
                    .map(source -> "import " + Events.class.getName() + ".*; " + source)
                    .toList())
            .succeeded();

    static List<Windows> windows() {
        Duration minute = Duration.ofMinutes(1);
        return List.of(
                Windows.tumbling(minute), Windows.sliding(minute, Duration.ofSeconds(20)), Windows.session(minute));
    }

    @Test
    void aYearOfFlightsComesOutAsByPlainCounting() {
        List<Flight> flights = Flights.readCells(cells -> new Flight(
                OffsetDateTime.parse(cells[0]).toInstant().toEpochMilli(),
                Integer.parseInt(cells[2]),
                cells[5],
                cells[6],
                Long.parseLong(cells[7])));
        var job = Job.over(WatermarkStrategy.of(Flight::scheduled).withOutOfOrderness(Duration.ofHours(22)))
                .keyBy(Flight::origin)
                .window(Windows.sliding(Duration.ofHours(3), Duration.ofMinutes(30)))
                .aggregate(Summaries.aggregate(COMPILED, "Traffic"));

        List<long[]> results = Pipeline.builder(job).run(flights).stream()
                .map(result -> (long[]) ((Supplier<?>) result.value()).get())
                .toList();

        assertThat(results).hasSize(43_554);
        assertThat(IntStream.range(0, 6)
                        .mapToLong(i -> results.stream()
                                .mapToLong(figures -> figures[i])
                                .sum()))
                .containsExactly(1_971_126L, 424_644L, 2_066_864_772L, -421_134L, 5_559_363L, 1_193_328L);
    }

    @ParameterizedTest
    @MethodSource("windows")
    void aMemberThatThrowsRefusesTheEventAndChangesNoFigure(Windows windows) {
        var job = Job.over(WatermarkStrategy.of((Probe probe) -> probe.time))
                .window(windows)
                .aggregate(Summaries.aggregate(COMPILED, "Plain"));
        List<Object> summaries = new ArrayList<>();
        try (Pipeline<Probe> pipeline = Pipeline.builder(job).start(result -> summaries.add(result.value()))) {
            pipeline.push(new Probe(1, 2));
            assertThatThrownBy(() -> pipeline.push(new Probe(9, 0))).isInstanceOf(ArithmeticException.class);
            pipeline.push(new Probe(2, 3));
            pipeline.finish();
        }
        assertThat(summaries).containsOnly(COMPILED.event("Plain", 2, 2, 50));
    }

    @Test
    void aMemberIsReadOnceAndOnlyIfAFigureTakesIt() {
        List<Probe> probes = List.of(new Probe(0, 0), new Probe(0, 5));
        var job = Job.over(WatermarkStrategy.of((Probe probe) -> probe.time))
                .window(windows().get(1))
                .aggregate(Summaries.aggregate(COMPILED, "Guarded"));

        assertThat(Pipeline.builder(job).run(probes))
                .extracting(WindowResult::value)
                .containsOnly(COMPILED.event("Guarded", 5, 5, 1, 12, 12L));
        assertThat(probes.get(0).calls).containsExactly("size");
        assertThat(probes.get(1).calls).containsExactly("size", "inverse");
    }

    @Test
    void aSumThatOverflowsNamesItsComponentUnlessItComesBack() {
        assertThatThrownBy(() -> Summaries.of(COMPILED, "Total", List.of(Long.MIN_VALUE, -1L)))
                .isInstanceOf(ArithmeticException.class)
                .hasMessage("Total.cents: the sum of a window is -9223372036854775809, which does not fit a long;"
                        + " declare the component as BigDecimal or double");
        assertThat(Summaries.of(COMPILED, "Total", List.of(Long.MAX_VALUE, 5L, -7L)))
                .isEqualTo(COMPILED.event("Total", Long.MAX_VALUE - 2));
        assertThat(Summaries.of(COMPILED, "Average", List.of(Long.MAX_VALUE, Long.MAX_VALUE)))
                .isEqualTo(COMPILED.event("Average", 0x1p63));
    }

    @Test
    void theDeviationOfLargeNumbersThatAreCloseTogetherStaysAccurate() throws ReflectiveOperationException {
        var job = Job.over(WatermarkStrategy.of((Double value) -> Math.round(value - 1e12) * 5_000))
                .window(Windows.sliding(Duration.ofDays(1), Duration.ofDays(1).dividedBy(2)))
                .aggregate(Summaries.aggregate(COMPILED, "Spread"));
        Object summary = Pipeline.builder(job)
                .run(LongStream.range(0, 1_001).mapToObj(n -> 1e12 + (double) n).toList())
                .get(0)
                .value();

        assertThat((Double) summary.getClass().getMethod("spread").invoke(summary))
                .isCloseTo(Math.sqrt((1_001.0 * 1_001 - 1) / 12), within(1e-4));
    }

    @ParameterizedTest
    @MethodSource("windows")
    void theDeviationKeepsDigitsThatADoubleLacks(Windows windows) {
        var job = Job.over(WatermarkStrategy.of((Long value) -> Math.floorMod(value, 7) * 2_500L)
                        .withOutOfOrderness(Duration.ofMinutes(1)))
                .window(windows)
                .aggregate(Summaries.aggregate(COMPILED, "Wide"));
        for (long base : new long[] {
            1_750_000_000_000_000_000L,
            1_750_000_000_000_001L,
            (1L << 60) - 150,
            Long.MAX_VALUE - 300,
            Long.MIN_VALUE,
            -150
        }) {
            assertThat(Pipeline.builder(job).run(List.of(base + 100, base + 300, base + 200)))
                    .as("%d", base)
                    .flatExtracting(result -> (List<?>) ((Supplier<?>) result.value()).get())
                    .isNotEmpty()
                    .allSatisfy(spread -> assertThat((Double) spread).isCloseTo(Math.sqrt(20_000 / 3.0), within(1e-8)));
        }
    }

    @Test
    void theDeviationSpansAllLongsAndSkipsEventsWithoutAValue() {
        assertThat(wide(Long.MIN_VALUE, Long.MAX_VALUE).get(0)).isEqualTo(0x1p63);
        assertThat(wide(0L, Long.MAX_VALUE, 0L, Long.MAX_VALUE - 2, 0L).get(3)).isEqualTo(1.0);
    }

    private static List<?> wide(Long... values) {
        var job = Job.over(WatermarkStrategy.of((Long value) -> 0))
                .window(windows().get(0))
                .aggregate(Summaries.aggregate(COMPILED, "Wide"));
        return (List<?>)
                ((Supplier<?>) Pipeline.builder(job).run(List.of(values)).get(0).value()).get();
    }

    @Test
    void reusedTextBehindAnObjectIsKeptAsAStringAndFitsASnapshot() {
        Utf8 reused = new Utf8();
        var builder = Pipeline.builder(Job.over(WatermarkStrategy.of((AtomicReference<?> event) -> 0))
                .window(windows().get(0))
                .aggregate(Summaries.aggregate(COMPILED, "Untyped")));
        var before = builder.start(result -> {});
        Stream.of("u1", "u2", "u3").forEach(user -> before.push(new AtomicReference<>(reused.set(user))));
        builder.restore(before.snapshot(Map.of()));

        assertThat(builder.run(List.of()).get(0).value())
                .isEqualTo(COMPILED.event("Untyped", 3, "u1", Optional.of("u3")));
        assertThat(builder.run(List.of(new AtomicReference<>("u2"), new AtomicReference<>(7)))
                        .get(0)
                        .value())
                .isEqualTo(COMPILED.event("Untyped", 4, "u1", Optional.of(7)));
    }

    @Test
    void theErrorForADurationOffersAPathThatWorks() {
        String summary =
                "@Summary(Calls.Call.class) record Calls(@Sum(\"%s\") long total) { record Call(java.time.Duration took) {} }";

        assertThat(Javac.attempt(summary.formatted("took")).errors())
                .extracting(Message::text)
                .containsExactly(
                        "Calls.total: @Sum(\"took\"): Duration is not a number; take its milliseconds with @Sum(\"took.toMillis\")");
        Compiled fixed = Javac.compile(summary.formatted("took.toMillis"));
        assertThat(Summaries.of(fixed, "Calls", List.of(fixed.event("Calls$Call", Duration.ofSeconds(2)))))
                .isEqualTo(fixed.event("Calls", 2000));
    }

    @Test
    void aProtobufFieldThatIsNotSetIsLeftOut() {
        var packed = FieldDescriptorProto.newBuilder().setNumber(7);
        packed.getOptionsBuilder().setPacked(true);
        var events = List.of(
                packed.build(), FieldDescriptorProto.newBuilder().setName("").build());

        assertThat(Summaries.of(COMPILED, "Proto", events)).isEqualTo(COMPILED.event("Proto", 7, 1, true, 1));
    }

    @Test
    void textThatADecoderReusesIsKeptAsItWas() {
        Utf8 reused = new Utf8();
        var job = Job.over(WatermarkStrategy.of((Utf8 text) -> 0))
                .window(windows().get(0))
                .aggregate(Summaries.aggregate(COMPILED, "Avro"));
        Iterable<Utf8> events =
                () -> Stream.of("a", "b", "c", "b").map(reused::set).iterator();

        assertThat(Pipeline.builder(job).run(events).get(0).value()).isEqualTo(COMPILED.event("Avro", "a", 3, 1, 1));
    }

    @ParameterizedTest
    @MethodSource("windows")
    void primitiveFiguresAllocateNothingForAnEvent(Windows windows) {
        var job = Job.over(WatermarkStrategy.of(Tick::time).withOutOfOrderness(Duration.ofMinutes(1)))
                .keyBy(Tick::key)
                .window(windows)
                .aggregate(Summaries.aggregate(COMPILED, "Everything"));
        Tick[] ticks = IntStream.range(0, 20_000)
                .mapToObj(n -> new Tick(n * 7_919L % 50_000, n % 100, n, n / 3.0, n % 3 == 0 ? null : n))
                .toArray(Tick[]::new);
        List<Object> results = new ArrayList<>();
        try (Pipeline<Tick> pipeline = Pipeline.builder(job).start(results::add)) {
            long bytes = Allocation.bytesOnceWarm(() -> {
                for (Tick tick : ticks) {
                    pipeline.push(tick);
                }
            });
            pipeline.finish();

            assertThat(bytes).isZero();
            assertThat(results).hasSizeGreaterThanOrEqualTo(100);
        }
    }

    @Test
    void distinctValuesOfAClassWithoutEqualsGetAWarning() {
        Compiled compiled = Javac.attempt("""
                @Summary(Visits.Visit.class) record Visits(
                        @Distinct("user") long users,
                        @SuppressWarnings("tidemark") @Distinct("user") long known,
                        @Distinct("day") long days, @Distinct("any") long others, @Distinct("unit") long units) {
                    static class User {}
                    record Visit(User user, Date day, Object any, TimeUnit unit) {} }""");

        assertThat(compiled.succeeded().messages()).singleElement().satisfies(warning -> {
            assertThat(warning.line()).isEqualTo(2);
            assertThat(warning.text()).startsWith("Visits.users: @Distinct(\"user\"): User has no equals method");
        });
    }

    @Test
    void theManualQuotesErrorsAsTheyArePrinted() throws IOException {
        Compiled compiled = Javac.attempt(
                "record Trade(int size) {}",
                "@Summary(Trade.class) record Candle(@Count int sells, @Sum(\"szie\") long volume) {}");

        String page = Files.readString(Path.of("../docs/guide/summaries.md"));
        assertThat(compiled.errors()).hasSize(2).allMatch(error -> page.contains(error.text()));
    }

    @Test
    void anEventOrAComponentThatNeverAppearsIsNamed() {
        Compiled compiled = Javac.attempt(
                "@Summary(Missing.class) record Orphan(@Count long count) {}",
                "@Summary(String.class) record Holder(@Last(\"length\") Gone last) {}");

        assertThat(compiled.errors())
                .extracting(Message::text)
                .anyMatch(text -> text.startsWith("Orphan: cannot find the class of the events"))
                .anyMatch(text -> text.startsWith("Holder: cannot find Gone"))
                .noneMatch(text -> text.contains("has a bug"));
    }
}

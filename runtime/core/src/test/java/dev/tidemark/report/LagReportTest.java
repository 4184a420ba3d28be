package dev.tidemark.report;

import static dev.tidemark.report.Streams.ASCENDING;
import static dev.tidemark.report.Streams.START;
import static dev.tidemark.report.Streams.at;
import static dev.tidemark.report.Streams.report;
import static java.time.Duration.ZERO;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.testing.Allocation;
import dev.tidemark.testing.Event;
import dev.tidemark.time.InvalidTimestampException;
import dev.tidemark.time.TimestampAssigner;
import dev.tidemark.watermark.WatermarkGenerator;
import dev.tidemark.watermark.WatermarkOutput;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Windows;
import java.io.StringReader;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.xml.sax.InputSource;

class LagReportTest {
    private final LagReport small = report(
            LagRecorder.builder(ASCENDING.withOutOfOrderness(ofSeconds(1))).window(Windows.tumbling(ofSeconds(10))),
            at(1000, 9000, 9000, 4456, 12_000, 8000, 11_500));

    @Test
    void theTextTellsBehindTheWatermarkFromDropped() {
        assertThat(small).hasToString("""
                7 events, from 1970-01-01T00:00:01Z to 1970-01-01T00:00:12Z.
                3 out of order (42.9%). Their lag: median 4s, p90 4.544s, p99 4.544s, worst 4.544s.

                    Bound   Behind the watermark   Dropped by windows
                       0s            3     42.9%          1     14.3%
                       1s            2     28.6%          1     14.3%   yours
                   2.001s            2     28.6%          0        0%   keeps all
                     2.2s            2     28.6%          0        0%   advised

                An event behind the watermark is dropped only if its window (tumbling 10s) has closed.
                Counts are exact; durations over 10s may be rounded up, by less than 1%.

                Advice: @WatermarkPolicy(outOfOrderness = "2.2s") drops none of these events.""");
    }

    @Test
    void thePageMarksEachKindOfEventAndEscapesItsTitle() throws Exception {
        String html = small.toHtml("<script>\"é\" & $1</script>");

        assertThat(html)
                .contains("<h1>&#60;script&#62;&#34;&#233;&#34; &#38; $1&#60;/script&#62;</h1>", "your bound: 1s")
                .doesNotContain("<script", "http", "src=", "href=")
                .containsPattern("\"dots in-time\" d=\"M[^M]*\"")
                .containsPattern("\"dots behind\" d=\"M[^M]*\"")
                .containsPattern("\"crosses dropped\" d=\"M[^M]*\"/>");
        var charts =
                Pattern.compile("(?s)<svg.*?</svg>").matcher(html).results().toList();
        assertThat(charts).hasSize(2);
        for (var chart : charts) {
            var svg = DocumentBuilderFactory.newInstance()
                    .newDocumentBuilder()
                    .parse(new InputSource(new StringReader(chart.group())));
            assertThat(svg.getDocumentElement().getTextContent()).contains("(log scale)");
        }
    }

    @Test
    void theDefaultLocaleChangesNothing() {
        String expected = small + small.toHtml("");
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("ar-EG"));
        try {
            assertThat(small + small.toHtml("")).isEqualTo(expected);
        } finally {
            Locale.setDefault(before);
        }
    }

    @Test
    void emptyOrderedAndExtremeStreamsHaveAReport() {
        assertThat(report(at())).hasToString("There are no events to judge by.");
        assertThat(report(at(5, 5, 6)).advisedBound()).isZero();
        long far = Long.MAX_VALUE - 10;
        assertThat(report(at(far, far, far, -far)).worstLag()).isEqualTo(ofMillis(Long.MAX_VALUE));
        for (List<Event> events : List.of(at(), at(5), at(5, 5, 6), at(far, far, far, -far))) {
            LagReport report = report(events);
            assertThat(report + report.toHtml("x")).doesNotContain("NaN", "Infinity");
        }
    }

    @Test
    void quantilesAreRoundedUpByLessThanOnePercentAtEveryScale() {
        for (long lag = 1; lag < 1L << 60; lag += lag / 2 + 1) {
            long front = 1L << 61;
            long median = report(at(front, front, front, front - lag, 0))
                    .lagQuantile(0.5)
                    .toMillis();
            assertThat(median).isBetween(lag, lag <= 10_000 ? lag : lag + lag / 100);
        }
    }

    @Test
    void aLongStreamAllocatesAndDrawsLittleMoreThanAShortOne() {
        Event[] events = Streams.random(new Random(5), 400_000, 3, START, 10).toArray(Event[]::new);
        LagRecorder<Event> recorder =
                LagRecorder.builder(ASCENDING).partitions(3).start();
        int[] next = {0};

        long bytes = Allocation.bytesOnceWarm(() -> {
            for (int i = 0; i < events.length / 5; i++) {
                Event event = events[next[0]++];
                recorder.push((int) event.value(), event);
            }
        });

        assertThat(bytes).isLessThan(200_000);
        assertThat(recorder.finish().toHtml("")).hasSizeLessThan(150_000);
    }

    @Test
    void partitionsDoBetterOnlyIfWaitingForTheSlowestCostsLessThanTheBoundSaves() {
        var two = LagRecorder.builder(ASCENDING).partitions(2);
        List<Event> briefStall = LongStream.range(0, 4000)
                .mapToObj(i -> Event.of(
                        "a", START + i * 10 - (i % 2 == 1 && i > 2000 && i < 2200 ? (i - 2000) * 9 : 0), i % 2))
                .toList();
        List<Event> sparse = LongStream.range(0, 4000)
                .mapToObj(i -> Event.of("a", START + i * 10, i % 100 == 0 ? 1 : 0))
                .toList();

        assertThat(report(two, briefStall).toString()).contains("does better than one for all");
        assertThat(report(two, sparse).toString()).contains("does no better");
        assertThat(report(two, sparse).partitionDelay()).contains(ofMillis(500));
        assertThat(report(two, sparse).withOneWatermark().partitionDelay()).contains(ZERO);
        assertThat(report(two, at(1, 2, 3)).partitionDelay()).isEmpty();
        assertThat(report(two, at(1, 2, 3)).toString()).contains("idleAfter");
    }

    @Test
    void aPolicyThatIsNoBoundIsRunAsItIs() {
        WatermarkStrategy<Event> eager = ASCENDING.withGenerator(context -> new WatermarkGenerator<>() {
            @Override
            public void onEvent(Event event, long timestamp, WatermarkOutput output) {
                output.emitWatermark(timestamp + 5);
            }

            @Override
            public void onPeriodicEmit(WatermarkOutput output) {}
        });

        LagReport report = report(LagRecorder.builder(eager), at(10, 12, 30));

        assertThat(report.dropped(ZERO)).isZero();
        assertThat(report.droppedByStrategy()).isEqualTo(1);
        assertThat(report.toString()).contains("your strategy drops 1 event.");
    }

    @Test
    void skippedEventsAreCountedApart() {
        WatermarkStrategy<Event> skipping = new WatermarkStrategy<>() {
            @Override
            public TimestampAssigner<Event> createTimestampAssigner() {
                return (event, recordTimestamp) -> event.time() < 0 ? TimestampAssigner.NO_TIMESTAMP : event.time();
            }

            @Override
            public WatermarkGenerator<Event> createWatermarkGenerator(Context context) {
                return ASCENDING.createWatermarkGenerator(context);
            }
        };

        LagReport report = report(LagRecorder.builder(skipping), at(10, -1, 8));

        assertThat(List.of(report.events(), report.invalid(), report.outOfOrder()))
                .containsExactly(2L, 1L, 1L);
        assertThat(report.toString()).contains("Skipped for an invalid time: 1.");
    }

    @Test
    void aRefusedEventChangesNothing() {
        LagRecorder<String> recorder = LagRecorder.builder(WatermarkStrategy.<String>forRecordTimestamps())
                .start();

        recorder.push(0, "a", 20);
        assertThatThrownBy(() -> recorder.push("no time")).isInstanceOf(InvalidTimestampException.class);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> recorder.push(1, "b", 99))
                .withMessageContaining("no partition 1");
        recorder.push(0, "c", 15);

        assertThat(recorder.finish().events()).isEqualTo(2);
        assertThat(recorder.finish().worstLag()).isEqualTo(ofMillis(5));
        assertThatIllegalStateException().isThrownBy(() -> recorder.push(0, "d", 30));
    }

    @Test
    void aPercentageInPlaceOfAShareIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> small.boundKeeping(99))
                .withMessageContaining("0.99");
        assertThatIllegalArgumentException().isThrownBy(() -> small.lagQuantile(Double.NaN));
    }
}

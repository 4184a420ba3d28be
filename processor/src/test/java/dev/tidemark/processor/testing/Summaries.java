package dev.tidemark.processor.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.spi.Row;
import dev.tidemark.spi.RowFold;
import dev.tidemark.window.Aggregate;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs generated summaries. */
public final class Summaries {
    private static final Pattern SAMPLE = Pattern.compile("//> (\\S+)");

    private Summaries() {}

    /** Returns the aggregate that was generated for the record of this binary name. */
    @SuppressWarnings("unchecked")
    public static Aggregate<Object, ?, Object> aggregate(Classes classes, String record) {
        return (Aggregate<Object, ?, Object>) classes.call(record.replace('$', '_') + "Aggregate", "create");
    }

    /** Returns the summary of events that are a second apart, and checks that merging them backwards gives the same. */
    @SuppressWarnings("unchecked")
    public static Object of(Classes classes, String record, Iterable<?> events) {
        var fold = (RowFold<Object, Object>) aggregate(classes, record);
        Row forwards = fold.create();
        List<Row> singles = new ArrayList<>();
        for (Object event : events) {
            forwards = fold.addAt(forwards, event, 1_000L * singles.size());
            singles.add(0, fold.addAt(fold.create(), event, 1_000L * singles.size()));
        }
        Object summary = fold.result(forwards);
        assertThat(fold.result(singles.stream().reduce(fold.create(), fold::merge)))
                .as("%s backwards", record)
                .isEqualTo(summary);
        return summary;
    }

    /** Runs the sources of summaries.txt among these. */
    static void assertSamplesWork(List<String> sources, Classes classes) {
        int samples = 0;
        for (String source : sources) {
            Matcher sample = SAMPLE.matcher(source);
            if (sample.find()) {
                String first = Source.of(source).className();
                assertThat(of(classes, sample.group(1), (Iterable<?>) classes.call(first, "events")))
                        .isEqualTo(classes.call(first, "expected"));
                samples++;
            }
        }
        assertThat(samples).isGreaterThan(7);
    }
}

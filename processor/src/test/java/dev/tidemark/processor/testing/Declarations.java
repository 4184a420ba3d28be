package dev.tidemark.processor.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.spi.Declaration;
import dev.tidemark.time.StreamClock;
import dev.tidemark.watermark.WatermarkStrategy;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;

/** The two collections of sources that every compiler is given. Each file says how it is written. */
public final class Declarations {
    public static final List<String> CLASSES = read("classes.txt", "summaries.txt");
    public static final List<String> MISTAKES = read("mistakes.txt", "summary-mistakes.txt");

    /** The line of an error that the Eclipse compiler found in a record, for which it gives no place. */
    public static final long NO_PLACE = -2;

    private static final Pattern ANNOTATED = Pattern.compile("//= (\\S+)");

    private Declarations() {}

    /** Runs the generated code for each sample of {@link #CLASSES}. */
    public static void assertSamplesWork(Classes classes) {
        int samples = 0;
        for (String source : CLASSES) {
            Matcher annotated = ANNOTATED.matcher(source);
            if (annotated.find()) {
                String name = annotated.group(1);
                assertSampleWorks(
                        name,
                        classes.strategy(name),
                        classes.call(Source.of(source).className(), "sample"));
                samples++;
            }
        }
        assertThat(samples).isGreaterThan(25);
        Summaries.assertSamplesWork(CLASSES, classes);
    }

    /** Checks that the event's time is 42 s, and that it is a marker if the strategy has any. */
    public static void assertSampleWorks(String name, WatermarkStrategy<Object> strategy, Object event) {
        assertThat(strategy.createTimestampAssigner().extractTimestamp(event, -1))
                .as(name)
                .isEqualTo(42_000);
        if (Declaration.of(strategy).punctuatedBy().isPresent()) {
            Emitted emitted = new Emitted();
            strategy.createWatermarkGenerator(StreamClock::system).onEvent(event, 42_000, emitted);
            assertThat(emitted.calls).as(name).contains("42000");
        }
    }

    /** Checks that these are exactly the errors that {@link #MISTAKES} expects. */
    public static void assertAreTheMistakes(List<Message> errors) {
        SoftAssertions softly = new SoftAssertions();
        List<Message> left = new ArrayList<>(errors);
        for (String source : MISTAKES) {
            String file = Source.of(source).className().replaceAll(".*\\.", "");
            List<String> lines = source.lines().toList();
            for (int i = 0; i < lines.size(); i++) {
                int line = i + 1;
                Stream.of(lines.get(i).split(" //! ")).skip(1).forEach(text -> {
                    int before = left.size();
                    left.removeIf(error -> error.text().contains(text)
                            && (error.line() == NO_PLACE
                                    ? source.contains("record ")
                                    : error.file().equals(file) && error.line() == line));
                    softly.assertThat(before - left.size())
                            .as("errors at %s:%d with: %s", file, line, text)
                            .isOne();
                });
            }
        }
        softly.assertThat(left).as("other errors").isEmpty();
        softly.assertAll();
    }

    private static List<String> read(String one, String other) {
        return Stream.concat(read(one).stream(), read(other).stream()).toList();
    }

    private static List<String> read(String name) {
        try (InputStream in = Declarations.class.getResourceAsStream("/declarations/" + name)) {
            return Stream.of(new String(in.readAllBytes(), StandardCharsets.UTF_8).split("\n\n"))
                    .skip(1)
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

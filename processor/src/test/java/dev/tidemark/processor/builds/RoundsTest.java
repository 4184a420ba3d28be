package dev.tidemark.processor.builds;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.processor.TidemarkProcessor;
import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Declarations;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.processor.testing.Message;
import dev.tidemark.processor.testing.Source;
import dev.tidemark.processor.testing.Summaries;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Filer;
import javax.annotation.processing.ProcessingEnvironment;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import org.junit.jupiter.api.Test;

/** The processor beside others, and as a build tool sees it. */
class RoundsTest {
    @Test
    void typesThatAnotherProcessorWritesInLaterRoundsAreWaitedFor() {
        Compiled compiled = new Javac()
                .running(
                        new OneSourceARound(
                                "class Base { @EventTime long at = 42_000; }",
                                "record Meta(long at, boolean last) { static final String LAG = \"1s\"; }",
                                "@WatermarkPolicy class Late { @EventTime long at = 42_000; }"),
                        new TidemarkProcessor())
                .options("-Xlint:all,-processing", "-Werror")
                .run(
                        List.of(
                                "@WatermarkPolicy class Heir extends Base {}",
                                "@WatermarkPolicy class Inside { @EventTime(path = \"at\") Optional<Meta> meta = Optional.of(new Meta(42_000, true)); }",
                                "@WatermarkPolicy(punctuatedBy = \"meta.last\") class Marked { @EventTime long at = 42_000; Meta meta = new Meta(0, true); }",
                                "@WatermarkPolicy(outOfOrderness = Meta.LAG) class Constant { @EventTime long at = 42_000; }",
                                "@WatermarkPolicy class Holder { @EventTime static long time(List<Meta> all) { return all.get(0).at(); } }"))
                .succeeded();

        for (String name : List.of("Heir", "Inside", "Marked", "Constant", "Late")) {
            Declarations.assertSampleWorks(name, compiled.strategy(name), compiled.event(name));
        }
        assertThat(compiled.assigner("Holder").extractTimestamp(List.of(compiled.event("Meta", 7, false)), -1))
                .isEqualTo(7);
    }

    @Test
    void aSummaryWaitsForItsEventAndForTheTypesOfItsMembers() {
        Compiled compiled = new Javac()
                .running(
                        new OneSourceARound("record Sale(int size, Box box) {}", "record Box(int size) {}"),
                        new TidemarkProcessor())
                .options("-Xlint:all,-processing", "-Werror")
                .run(List.of(
                        "@WatermarkPolicy @Summary(Sale.class) record Sales(@EventTime @Sum(\"size\") long sum, @Last(\"box\") Box box) {}",
                        "class Main { Object aggregate = SalesAggregate.create(); }"))
                .succeeded();

        Object box = compiled.event("Box", 3);
        assertThat(Summaries.of(compiled, "Sales", List.of(compiled.event("Sale", 2, box))))
                .isEqualTo(compiled.event("Sales", 2, box));
    }

    @Test
    void aClassThatIsReadTwiceHasItsMistakesReportedOnceAndWithTheOthers() {
        Compiled compiled = new Javac()
                .running(new OneSourceARound("record Meta(boolean last) {}"), new TidemarkProcessor())
                .run(List.of(
                        "@WatermarkPolicy(outOfOrderness = \"5\", punctuatedBy = \"meta.last\") record Waits(@EventTime long at, Meta meta) {}",
                        "@WatermarkPolicy(punctuatedBy = \"meta.last\") record Sound(@EventTime long at, Meta meta) {}",
                        "@WatermarkPolicy record Timeless() {}"));

        assertThat(compiled.messages())
                .filteredOn(message -> !message.text().startsWith("No processor claimed"))
                .extracting(Message::file)
                .containsExactlyInAnyOrder("Waits", "Timeless");
    }

    /** Gradle checks this of an isolating processor by wrapping its Filer, as this does. */
    @Test
    void eachFileHasTheAnnotatedClassAsItsOneOriginatingElement() {
        List<String> created = new ArrayList<>();
        Processor real = new TidemarkProcessor();
        Processor watched = proxy(Processor.class, (self, method, arguments) -> {
            if (method.getName().equals("init")) {
                arguments[0] = recording((ProcessingEnvironment) arguments[0], created);
            }
            return method.invoke(real, arguments);
        });

        new Javac()
                .running(watched)
                .run(List.of(
                        "abstract class Base { @EventTime long at; }",
                        "class Outer { @WatermarkPolicy static class Click extends Base {} }",
                        "@Summary(Base.class) record Clicks(@Max(\"at\") long last) {}"))
                .succeeded();

        assertThat(created)
                .containsExactlyInAnyOrder(
                        "ClicksAggregate [Clicks]",
                        "Outer_ClickWatermarks [Outer.Click]",
                        "Outer_ClickTimestampAssigner [Outer.Click]",
                        "Outer_ClickWatermarkGenerator [Outer.Click]");
    }

    private static ProcessingEnvironment recording(ProcessingEnvironment real, List<String> created) {
        Filer filer = proxy(Filer.class, (self, method, arguments) -> {
            created.add(arguments[0] + " " + Arrays.toString((Element[]) arguments[1]));
            return method.invoke(real.getFiler(), arguments);
        });
        return proxy(
                ProcessingEnvironment.class,
                (self, method, arguments) ->
                        method.getName().equals("getFiler") ? filer : method.invoke(real, arguments));
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(RoundsTest.class.getClassLoader(), new Class<?>[] {type}, handler));
    }

    @SupportedAnnotationTypes("*")
    private static final class OneSourceARound extends AbstractProcessor {
        private final Iterator<String> sources;

        OneSourceARound(String... sources) {
            this.sources = List.of(sources).iterator();
        }

        @Override
        public SourceVersion getSupportedSourceVersion() {
            return SourceVersion.latestSupported();
        }

        @Override
        public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
            if (sources.hasNext()) {
                Source source = Source.of(sources.next());
                try (Writer file = processingEnv
                        .getFiler()
                        .createSourceFile(source.className())
                        .openWriter()) {
                    file.write(source.text());
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
            return false;
        }
    }
}

package dev.tidemark.processor.builds;

import static dev.tidemark.processor.builds.Project.JDK;
import static dev.tidemark.processor.builds.Project.LIBRARIES;
import static dev.tidemark.processor.builds.Project.PROCESSOR;
import static dev.tidemark.processor.builds.Project.join;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.processor.testing.Classes;
import dev.tidemark.processor.testing.Declarations;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.processor.testing.Message;
import dev.tidemark.processor.testing.Summaries;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Builds as teams have them: with Lombok, modules, libraries and earlier output. */
@Tag("slow")
class ProjectsTest {
    private static final String CLICK = "package shop; @WatermarkPolicy public record Click(@EventTime String at) {}";

    @TempDir
    Path folder;

    @ParameterizedTest(name = "Lombok first: {0}")
    @ValueSource(booleans = {true, false})
    void lombokGettersWorkInEitherOrder(boolean lombokFirst) throws Exception {
        Project project = new Project(
                folder,
                List.of(
                        """
                package shop;
                @lombok.Data @WatermarkPolicy(punctuatedBy = "last && kind == DAYS") public class Data {
                    @EventTime private long at = 42_000; private boolean last = true; private TimeUnit kind = DAYS; }""",
                        "package shop; @lombok.Value @WatermarkPolicy public class Value { @EventTime Instant at = Instant.ofEpochSecond(42); }",
                        "package shop; @WatermarkPolicy public class OneField { @EventTime @lombok.Getter private long at = 42_000; }",
                        "package shop; @WatermarkPolicy public class Nested { @EventTime(path = \"at\") Data data = new Data(); }",
                        "package shop; @WatermarkPolicy public class Heir extends OneField {}",
                        "package shop; @lombok.ToString @WatermarkPolicy public class NoGetter { @EventTime long at = 42_000; }",
                        "package app; @Summary(shop.Data.class) record Seen(@Count(where = \"last\") long last, @Max(\"at\") long at) {}",
                        "package fluent; @lombok.Getter @WatermarkPolicy public class Fluent { @EventTime private long at = 42_000; }",
                        "package app; import shop.ValueWatermarks; class Main { Object strategy = ValueWatermarks.strategy(); }"));
        Files.writeString(folder.resolve("src/fluent/lombok.config"), "lombok.accessors.fluent = true");
        String lombokJar = Project.pathOf(lombok.Getter.class);

        project.javac(
                        JDK,
                        "-Xlint:all,-processing",
                        "-Werror",
                        "-cp",
                        join(LIBRARIES, lombokJar),
                        "-processorpath",
                        lombokFirst ? join(lombokJar, PROCESSOR) : join(PROCESSOR, lombokJar))
                .assertSilent();

        Classes classes = project.load();
        for (String name : List.of(
                "shop.Data",
                "shop.Value",
                "shop.OneField",
                "shop.Nested",
                "shop.Heir",
                "shop.NoGetter",
                "fluent.Fluent")) {
            Declarations.assertSampleWorks(name, classes.strategy(name), classes.event(name));
        }
        assertThat(Summaries.of(classes, "app.Seen", List.of(classes.event("shop.Data"))))
                .isEqualTo(classes.event("app.Seen", 1, 42_000));
    }

    @Test
    void lombokClassesAreStoredInSnapshots() throws Exception {
        Project project = new Project(
                folder,
                List.of(
                        "@lombok.Value class Price { long cents; String currency; }",
                        "@lombok.Data class Entity { private final String id; }",
                        """
  @lombok.Data @lombok.EqualsAndHashCode(callSuper = true) @WatermarkPolicy class Order extends Entity {
      @EventTime private long at = 42_000; private Price price;
      Order(String id) { super(id); }
      static Order sample() { Order order = new Order("o1"); order.setPrice(new Price(3, "EUR")); return order; } }"""));
        String lombokJar = Project.pathOf(lombok.Getter.class);
        project.javac(JDK, "-cp", join(LIBRARIES, lombokJar), "-processorpath", join(lombokJar, PROCESSOR))
                .assertSilent();
        Classes classes = project.load();
        Object order = classes.call("Order", "sample");
        var builder = Pipeline.builder(Job.over(classes.strategy("Order"))
                .window(Windows.tumbling(Duration.ofMinutes(1)))
                .aggregate(Aggregates.toList()));
        Pipeline<Object> pipeline = builder.start(result -> {});
        pipeline.push(order);

        assertThat(builder.restore(pipeline.snapshot(Map.of()))
                        .run(List.of())
                        .get(0)
                        .value())
                .singleElement()
                .isEqualTo(order)
                .isNotSameAs(order);
    }

    @Test
    void aNamedModuleRequiresOnlyOurs() throws Exception {
        Project project = new Project(
                folder,
                List.of(
                        CLICK,
                        "package shop; @Summary(Click.class) public record Clicks(@Distinct(\"at\") long times) {}"));
        project.add(
                "module-info.java",
                "module shop { requires static dev.tidemark.annotations; requires dev.tidemark.runtime; exports shop; }");

        project.javac(JDK, "-Xlint:all", "-Werror", "--module-path", LIBRARIES, "-processorpath", PROCESSOR)
                .assertSilent();

        assertThat(project.load().timeOf("shop.Click", "1970-01-01T00:00:42Z")).isEqualTo(42_000);
    }

    @Test
    void aMissingRuntimeIsOneClearError() throws Exception {
        Project.Run run = new Project(folder, List.of(CLICK))
                .javac(JDK, "-cp", Project.pathOf(EventTime.class), "-processorpath", PROCESSOR);

        assertThat(run.output()).contains("add the dependency dev.tidemark:tidemark-runtime", "1 error");
    }

    @Test
    void earlierOutputOnTheClassPathIsNoClash() throws Exception {
        Project project = new Project(folder, List.of(CLICK));
        project.javac(JDK, "-cp", LIBRARIES, "-processorpath", PROCESSOR).assertSilent();

        assertThat(new Javac()
                        .options("-Werror")
                        .alsoOnClassPath(project.classes.toFile())
                        .run(List.of(CLICK))
                        .succeeded()
                        .generatedSources())
                .isEqualTo(project.generatedSources());
    }

    @Test
    void aTimeIsInheritedFromAJarThroughATypeVariable() throws Exception {
        Project library = new Project(folder.resolve("library"), List.of("""
                package base;
                public abstract class Stamped<T> {
                    @EventTime(unit = SECONDS) private T at;
                    protected Stamped(T at) { this.at = at; }
                    public T getAt() { return at; }
                }"""));
        library.javac(JDK, "-proc:none", "-cp", LIBRARIES).assertSilent();
        Path jar = folder.resolve("base.jar");
        ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(System.out, System.err, "cf", jar.toString(), "-C", library.classes.toString(), ".");

        Project project = new Project(
                folder, List.of("@WatermarkPolicy class Order extends base.Stamped<Long> { Order() { super(42L); } }"));
        Project.Run run =
                project.javac(JDK, "-Xlint:all", "-cp", join(LIBRARIES, jar.toString()), "-processorpath", PROCESSOR);
        assertThat(run.output())
                .contains(
                        "Order.at: @EventTime is on a private field of Stamped, in another module",
                        "annotate the getter")
                .contains("1 warning");
        assertThat(project.load(jar).timeOf("Order")).isEqualTo(42_000);

        List<Message> errors = new Javac()
                .alsoOnClassPath(jar.toFile())
                .run(List.of(
                        "\n@WatermarkPolicy class Wrong extends base.Stamped<Instant> { Wrong() { super(null); } }"))
                .errors();
        assertThat(errors).singleElement().satisfies(error -> {
            assertThat(error.file() + ":" + error.line()).isEqualTo("Wrong:2");
            assertThat(error.text()).startsWith("Wrong.at: unit has no effect on an Instant");
        });
    }
}

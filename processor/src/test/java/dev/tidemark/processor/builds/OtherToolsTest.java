package dev.tidemark.processor.builds;

import static dev.tidemark.processor.builds.Project.JDK;
import static dev.tidemark.processor.builds.Project.LIBRARIES;
import static dev.tidemark.processor.builds.Project.PROCESSOR;
import static dev.tidemark.processor.builds.Project.join;
import static dev.tidemark.processor.testing.Javac.locationOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.auto.value.AutoValue;
import com.google.auto.value.processor.AutoValueProcessor;
import dev.tidemark.processor.TidemarkProcessor;
import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.processor.testing.Message;
import io.soabase.recordbuilder.core.RecordBuilder;
import io.soabase.recordbuilder.processor.RecordBuilderProcessor;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.List;
import javax.tools.Diagnostic;
import org.joda.time.DateTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds with other processors, other libraries' types and older releases. */
class OtherToolsTest {
    private static final List<String> TWO_CLASSES = List.of(
            "@WatermarkPolicy class First { @EventTime long at = 42_000; }",
            "@WatermarkPolicy class Second { @EventTime String at; }");

    @Test
    void theCopiesThatAutoValueAndRecordBuilderMakeDrawNoWarning() {
        List<String> sources = List.of("""
                package shop;
                @com.google.auto.value.AutoValue @WatermarkPolicy abstract class Sale { @EventTime(unit = SECONDS) abstract long at(); }""", """
                package shop;
                @io.soabase.recordbuilder.core.RecordBuilder @WatermarkPolicy record Click(@EventTime(unit = SECONDS) long at) {}""");

        Compiled compiled = withLibraries()
                .running(new AutoValueProcessor(), new RecordBuilderProcessor(), new TidemarkProcessor())
                .run(sources)
                .succeeded();

        assertThat(compiled.assigner("shop.Sale").extractTimestamp(compiled.event("shop.AutoValue_Sale", 42L), -1))
                .isEqualTo(42_000);
        assertThat(compiled.timeOf("shop.Click", 42L)).isEqualTo(42_000);

        // An incremental build hands the same copies in as sources.
        List<String> again = new ArrayList<>(sources);
        for (String copy : List.of("shop.AutoValue_Sale", "shop.ClickBuilder")) {
            String source = compiled.generatedSources().get(copy);
            assertThat(source).contains("@EventTime");
            again.add(source.substring(source.indexOf("package ")).replaceAll("(?s)/\\*.*?\\*/", ""));
        }
        assertThat(withLibraries().run(again).succeeded().messages()).isEmpty();
    }

    @Test
    void anotherLibrarysInstantIsNamedInFullWithThePathThatWorks() {
        List<Message> errors = withLibraries()
                .run(List.of(
                        "@WatermarkPolicy record Joda(@EventTime org.joda.time.Instant at) {}",
                        "@WatermarkPolicy record Deep(@EventTime(path = \"at\") Joda joda) {}",
                        "@WatermarkPolicy record Json(@EventTime com.fasterxml.jackson.databind.JsonNode body) {}"))
                .errors();
        assertThat(errors)
                .extracting(Message::text)
                .satisfiesExactlyInAnyOrder(
                        text -> assertThat(text)
                                .isEqualTo(
                                        "Joda.at: org.joda.time.Instant is not a supported type of time; write path = \"millis\""),
                        text -> assertThat(text).startsWith("Deep.joda").endsWith("write path = \"at.millis\""),
                        text -> assertThat(text).startsWith("Json.body").endsWith("as a holder does"));

        Compiled fixed = withLibraries()
                .run(
                        List.of(
                                "@WatermarkPolicy record Joda(@EventTime(path = \"millis\") org.joda.time.DateTime at) {}",
                                "@WatermarkPolicy record Old(@EventTime(path = \"timeInMillis\") Calendar at) {}",
                                "@WatermarkPolicy record Saved(@EventTime(path = \"toMillis\") java.nio.file.attribute.FileTime at) {}"))
                .succeeded();
        assertThat(fixed.timeOf("Joda", new DateTime(42_000, org.joda.time.DateTimeZone.UTC)))
                .isEqualTo(42_000);
        assertThat(fixed.timeOf("Old", new Calendar.Builder().setInstant(42_000).build()))
                .isEqualTo(42_000);
        assertThat(fixed.timeOf("Saved", java.nio.file.attribute.FileTime.fromMillis(42_000)))
                .isEqualTo(42_000);
    }

    @Test
    void release11StillBuildsAndIsWarnedOnce() {
        Compiled compiled =
                new Javac().options("--release", "11").run(TWO_CLASSES).succeeded();

        assertThat(compiled.messages())
                .filteredOn(message -> message.text().contains("Tidemark"))
                .singleElement()
                .satisfies(message -> {
                    assertThat(message.kind()).isEqualTo(Diagnostic.Kind.WARNING);
                    assertThat(message.text())
                            .startsWith("Tidemark needs Java 17 or newer, but this build is for Java 11");
                });
        assertThat(compiled.timeOf("First")).isEqualTo(42_000);
    }

    @Test
    void release8GetsOneErrorAndNoneInGeneratedCode() {
        assertThat(new Javac().options("--release", "8").run(TWO_CLASSES).errors())
                .extracting(Message::text)
                .singleElement()
                .asString()
                .startsWith("Tidemark needs Java 17 or newer, but this build is for Java 8");
    }

    @Test
    void aFieldThatAnIncrementalBuildOrItsGetterKeepsInSightDrawsNoWarning(@TempDir Path folder) throws Exception {
        Project first = new Project(
                folder,
                List.of(
                        "package base; public abstract class Own { @EventTime private long at = 42_000; public long getAt() { return at; } }",
                        "package base; public abstract class Both { @EventTime private long at = 42_000; @EventTime public long getAt() { return at; } }"));
        first.javac(JDK, "-proc:none", "-cp", LIBRARIES).assertSilent();

        new Project(folder, List.of("@WatermarkPolicy class Heir extends base.Own {}"))
                .javac(JDK, "-cp", join(LIBRARIES, first.classes.toString()), "-processorpath", PROCESSOR)
                .assertSilent();
        assertThat(new Javac()
                        .alsoOnClassPath(first.classes.toFile())
                        .run(List.of("@WatermarkPolicy class Other extends base.Both {}"))
                        .succeeded()
                        .messages())
                .isEmpty();
    }

    private static Javac withLibraries() {
        Javac javac = new Javac().options("-Xlint:all,-processing,-classfile", "-Werror");
        for (Class<?> library : List.of(
                AutoValue.class,
                RecordBuilder.class,
                DateTime.class,
                JsonNode.class,
                com.fasterxml.jackson.core.TreeNode.class)) {
            javac.alsoOnClassPath(locationOf(library));
        }
        return javac;
    }
}

package dev.tidemark.processor.builds;

import static dev.tidemark.processor.builds.Project.JDK;
import static dev.tidemark.processor.builds.Project.LIBRARIES;
import static dev.tidemark.processor.builds.Project.PROCESSOR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tidemark.processor.testing.Declarations;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.processor.testing.Message;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The same declarations give the same source, and the same mistakes the same errors, on each compiler. */
@Tag("slow")
class CompilersTest {
    private static final Map<String, String> EXPECTED =
            Javac.compile(Declarations.CLASSES).generatedSources();
    private static final Pattern ERROR = Pattern.compile("(?m)(\\w+)\\.java:(\\d+): error: (.*)$");

    private static final Pattern UNPLACED_ERROR = Pattern.compile("(?m)^\\d+\\. ERROR: (.*)$");

    @TempDir
    Path folder;

    @Test
    void aTurkishMachineWithAnotherZoneAndEncodingWritesTheSameBytes() throws Exception {
        Project project = new Project(folder, Declarations.CLASSES);
        project.javac(
                        JDK,
                        "-J-Duser.language=tr",
                        "-J-Duser.country=TR",
                        "-J-Duser.timezone=Asia/Istanbul",
                        "-encoding",
                        "US-ASCII",
                        "-Xlint:all",
                        "-Werror",
                        "-cp",
                        LIBRARIES,
                        "-processorpath",
                        PROCESSOR)
                .assertSilent();
        assertThat(project.generatedSources()).isEqualTo(EXPECTED);
    }

    @Test
    void jdk25WritesTheSameBytesWithNoWarning() throws Exception {
        Project project = new Project(folder, Declarations.CLASSES);
        project.javac(
                        jdk25(),
                        "--release",
                        "17",
                        "-Xlint:all",
                        "-Werror",
                        "-cp",
                        LIBRARIES,
                        "-processorpath",
                        PROCESSOR)
                .assertSilent();
        assertThat(project.generatedSources()).isEqualTo(EXPECTED);
        Declarations.assertSamplesWork(project.load());
    }

    @Test
    void jdk25ReportsTheSameMistakes() throws Exception {
        Project project = new Project(folder, Declarations.MISTAKES);
        Declarations.assertAreTheMistakes(
                errorsIn(project.javac(jdk25(), "-Xmaxerrs", "10000", "-cp", LIBRARIES, "-processorpath", PROCESSOR)));
    }

    @Test
    void theEclipseCompilerWritesTheSameBytesWithNoWarning() throws Exception {
        Project project = new Project(folder, Declarations.CLASSES);
        Project.Run run = eclipse(project);
        assertThat(run.exitCode()).as(run.output()).isZero();
        assertThat(run.output()).doesNotContain(folder.resolve("generated").toString());
        assertThat(project.generatedSources()).isEqualTo(EXPECTED);
        Declarations.assertSamplesWork(project.load());
    }

    @Test
    void theEclipseCompilerReportsTheSameMistakes() throws Exception {
        Project.Run run = eclipse(new Project(folder, Declarations.MISTAKES));
        Stream<Message> inRecords = UNPLACED_ERROR
                .matcher(run.output())
                .results()
                .map(found -> new Message(Diagnostic.Kind.ERROR, "", Declarations.NO_PLACE, found.group(1)));
        Declarations.assertAreTheMistakes(
                Stream.concat(errorsIn(run).stream(), inRecords).toList());
    }

    private static Project.Run eclipse(Project project) throws IOException, InterruptedException {
        String compiler = Project.pathOf(org.eclipse.jdt.core.compiler.batch.BatchCompiler.class);
        return project.run(
                List.of(
                        JDK.resolve("bin/java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-jar",
                        compiler),
                "-17",
                "-Xemacs",
                "-warn:-unusedImport",
                "-cp",
                LIBRARIES,
                "-processorpath",
                PROCESSOR);
    }

    private static List<Message> errorsIn(Project.Run run) {
        assertThat(run.exitCode()).as(run.output()).isNotZero();
        return ERROR.matcher(run.output())
                .results()
                .map(found -> new Message(
                        Diagnostic.Kind.ERROR, found.group(1), Long.parseLong(found.group(2)), found.group(3)))
                .toList();
    }

    private static Path jdk25() throws IOException {
        Optional<Path> home = Optional.ofNullable(System.getenv("JDK25_HOME"))
                .filter(path -> !path.isEmpty())
                .map(Path::of);
        Path installed = Path.of("/usr/lib/jvm");
        if (home.isEmpty() && Files.isDirectory(installed)) {
            try (Stream<Path> all = Files.list(installed)) {
                home = all.filter(path -> path.getFileName().toString().matches(".*-25\\b.*"))
                        .filter(path -> Files.exists(path.resolve("bin/javac")))
                        .sorted()
                        .findFirst();
            }
        }
        if (System.getenv("TIDEMARK_REQUIRE_JDK25") != null) {
            assertThat(home).as("JDK 25, from JDK25_HOME or /usr/lib/jvm").isPresent();
        }
        assumeTrue(home.isPresent(), "JDK 25 was not found; set JDK25_HOME");
        return home.get();
    }
}

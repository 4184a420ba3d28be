package dev.tidemark.processor.builds;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.processor.TidemarkProcessor;
import dev.tidemark.processor.testing.Declarations;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jar as it is published. */
class ProcessorJarIT {
    private static final String JAR = Project.pathOf(TidemarkProcessor.class);

    @Test
    void theJarAloneIsEnoughOnTheProcessorPath(@TempDir Path folder) throws Exception {
        assertThat(JAR).endsWith(".jar");
        Project project = new Project(folder, Declarations.CLASSES);

        project.javac(Project.JDK, "-Xlint:all", "-Werror", "-cp", Project.LIBRARIES, "-processorpath", JAR)
                .assertSilent();

        Declarations.assertSamplesWork(project.load());
    }

    @Test
    void itHasNoClassOutsideItsOwnPackageAndTellsGradleThatItIsIsolating() throws IOException {
        try (JarFile jar = new JarFile(JAR)) {
            assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
                    .isNotEmpty()
                    .allMatch(name -> name.startsWith("dev/tidemark/processor/"));
            byte[] registration = jar.getInputStream(jar.getEntry("META-INF/gradle/incremental.annotation.processors"))
                    .readAllBytes();
            assertThat(new String(registration, StandardCharsets.UTF_8).strip())
                    .isEqualTo(TidemarkProcessor.class.getName() + ",isolating");
        }
    }
}

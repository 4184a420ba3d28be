package dev.tidemark.flink;

import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String API = "dev.tidemark.flink";
    private static final JavaClasses ADAPTER = new ClassFileImporter().importPath("target/classes");

    @Test
    void aPackageUsesOnlyThoseBelowIt() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture()
                .layer("api")
                .definedBy(API)
                .layer("operators")
                .definedBy(API + ".internal.operators")
                .layer("steps")
                .definedBy(API + ".internal.steps")
                .layer("windows")
                .definedBy(API + ".internal.windows")
                .layer("combiner")
                .definedBy(API + ".internal.combiner")
                .layer("slices")
                .definedBy(API + ".internal.slices")
                .layer("watermarks")
                .definedBy(API + ".internal.watermarks")
                .layer("types")
                .definedBy(API + ".internal.types")
                .layer("platform")
                .definedBy(API + ".internal.platform")
                .whereLayer("api")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("operators")
                .mayOnlyBeAccessedByLayers("api", "steps", "combiner")
                .whereLayer("steps")
                .mayOnlyBeAccessedByLayers("api")
                .whereLayer("windows")
                .mayOnlyBeAccessedByLayers("api", "steps")
                .whereLayer("combiner")
                .mayOnlyBeAccessedByLayers("api")
                .whereLayer("slices")
                .mayOnlyAccessLayers("types", "platform")
                .whereLayer("watermarks")
                .mayOnlyAccessLayers("platform")
                .whereLayer("platform")
                .mayNotAccessAnyLayer()
                .whereLayer("types")
                .mayOnlyAccessLayers("platform")
                .check(ADAPTER);
    }

    @Test
    void onlyTheWayInItsBuilderAndTheWayOnArePublic() {
        assertThat(ADAPTER.stream()
                        .filter(type -> type.getPackageName().equals(API) && type.isTopLevelClass())
                        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                        .map(JavaClass::getSimpleName))
                .containsExactlyInAnyOrder("TidemarkFlink", "FlinkJobBuilder", "FlinkResults");
    }

    @Test
    void noPackageHasMoreThan25Files() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            assertThat(files.filter(Files::isRegularFile)
                            .collect(Collectors.groupingBy(Path::getParent, Collectors.counting())))
                    .isNotEmpty()
                    .allSatisfy((folder, count) ->
                            assertThat(count).as("files in %s", folder).isLessThanOrEqualTo(25));
        }
    }
}

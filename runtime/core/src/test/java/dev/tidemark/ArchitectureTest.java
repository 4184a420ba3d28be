package dev.tidemark;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleDescriptor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ArchitectureTest {
    private static final JavaClasses RUNTIME = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.tidemark");

    /** From the top down. The names on one layer may use each other. */
    private static final List<List<String>> LAYERS = List.of(
            List.of("report"),
            List.of("pipeline", "internal.join", "internal.step"),
            List.of("internal.snapshot"),
            List.of("internal.operator"),
            List.of("internal.progress"),
            List.of("internal.store"),
            List.of("internal.sliding"),
            List.of("internal.state"),
            List.of("internal.row"),
            List.of("internal.codec"),
            List.of("internal.type"),
            List.of("watermark", "window", "time", "join"),
            List.of("spi", "internal.distinct", "internal.percentile"),
            List.of("internal.text"));

    /** Released names of spi that point upward, and may go on doing so. Nothing is ever added here. */
    private static final String RELEASED_UPWARD =
            ".*\\.spi\\.(JobPlan|(Numeric|Reduce|List)Aggregate|Declaration|DeclaredStrategy)(\\$.*)?";

    static IntStream layers() {
        return IntStream.range(0, LAYERS.size());
    }

    @ParameterizedTest
    @MethodSource("layers")
    void aPackageUsesOnlyThoseBelowIt(int layer) {
        String[] allowed = Stream.concat(Stream.of("java..", "org.jspecify.."), packages(layer, LAYERS.size()))
                .toArray(String[]::new);

        classes()
                .that()
                .resideInAnyPackage(packages(layer, layer + 1).toArray(String[]::new))
                .and()
                .haveNameNotMatching(RELEASED_UPWARD)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(allowed)
                .allowEmptyShould(true)
                .check(RUNTIME);
    }

    @ParameterizedTest
    @CsvSource({
        "time,              watermark window spi",
        "watermark,         window",
        "window,            watermark",
        "internal.operator, internal.progress time watermark",
        "spi,               report internal.operator internal.progress internal.state internal.codec"
    })
    void somePackagesKeepEvenFurtherApart(String name, String strangers) {
        noClasses()
                .that()
                .resideInAPackage("dev.tidemark." + name)
                .and()
                .doNotHaveSimpleName("package-info")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(Stream.of(strangers.split(" ", -1))
                        .map(other -> "dev.tidemark." + other)
                        .toArray(String[]::new))
                .check(RUNTIME);
    }

    @Test
    void everyClassIsInALayerAndNoPackageHasMoreThan25Files() {
        Map<String, Long> files = RUNTIME.stream()
                .filter(JavaClass::isTopLevelClass)
                .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));

        assertThat(files.keySet()).isSubsetOf(packages(0, LAYERS.size()).toList());
        assertThat(files).allSatisfy((name, count) -> assertThat(count).as(name).isLessThanOrEqualTo(25));
    }

    @Test
    void theModuleExportsNoInternalPackage() throws IOException {
        try (InputStream descriptor = Files.newInputStream(Path.of("target/classes/module-info.class"))) {
            assertThat(ModuleDescriptor.read(descriptor).exports())
                    .isNotEmpty()
                    .noneMatch(export -> export.source().contains("internal"));
        }
    }

    private static Stream<String> packages(int from, int to) {
        return LAYERS.subList(from, to).stream().flatMap(List::stream).map(name -> "dev.tidemark." + name);
    }

    @Test
    void whatGeneratedCodeCallsKnowsNothingOfJobs() {
        noClasses()
                .that()
                .resideInAPackage("dev.tidemark.spi")
                .and()
                .haveNameNotMatching(".*\\.(JobPlan|\\w+Aggregate|package-info)(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.tidemark.pipeline", "dev.tidemark.window")
                .check(RUNTIME);
    }
}

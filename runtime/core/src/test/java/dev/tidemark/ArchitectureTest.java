package dev.tidemark;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses RUNTIME = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.tidemark");

    @ParameterizedTest
    @CsvSource({
        "time,      time",
        "watermark, watermark time spi",
        "window,    window time spi",
        "pipeline,  pipeline window watermark time spi",
        "report,    report pipeline window watermark time spi",
        "spi,       spi pipeline window watermark time"
    })
    void aPackageUsesOnlyThoseBelowIt(String name, String below) {
        String[] allowed = Stream.concat(
                        Stream.of("java..", "org.jspecify.."),
                        Stream.of(below.split(" ", -1)).map(other -> "dev.tidemark." + other))
                .toArray(String[]::new);

        classes()
                .that()
                .resideInAPackage("dev.tidemark." + name)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(allowed)
                .check(RUNTIME);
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

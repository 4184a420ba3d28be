package dev.tidemark.processor;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses PROCESSOR = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.tidemark.processor");

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.tidemark.processor.(*)")
                .should()
                .beFreeOfCycles()
                .check(PROCESSOR);
    }

    @ParameterizedTest
    @CsvSource({"read, ..write", "write, ..read", "model, javax.lang.model.."})
    void readerAndWritersMeetOnlyInAModelThatHoldsNothingOfTheCompiler(String name, String forbidden) {
        noClasses()
                .that()
                .resideInAPackage("dev.tidemark.processor." + name)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(forbidden)
                .check(PROCESSOR);
    }
}

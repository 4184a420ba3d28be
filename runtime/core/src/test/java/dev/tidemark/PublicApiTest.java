package dev.tidemark;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Programs and generated code link against what is public, so it stays for good. The list may gain lines, on purpose,
 * and must never lose one.
 */
class PublicApiTest {
    @Test
    void whatIsPublicIsWhatTheListPromises() throws IOException {
        List<String> actual = new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("dev.tidemark").stream()
                        .map(JavaClass::reflect)
                        .filter(PublicApiTest::isPublic)
                        .sorted(Comparator.comparing(Class::getName))
                        .flatMap(PublicApiTest::lines)
                        .toList();
        Files.write(Path.of("target/public-api.txt"), actual);

        assertThat(actual)
                .as("target/public-api.txt beside src/test/resources/public-api.txt")
                .containsExactlyElementsOf(Files.readAllLines(Path.of("src/test/resources/public-api.txt")));
    }

    private static boolean isPublic(Class<?> type) {
        return type == null || (Modifier.isPublic(type.getModifiers()) && isPublic(type.getEnclosingClass()));
    }

    private static Stream<String> lines(Class<?> type) {
        Stream<String> members = Stream.of(
                        Arrays.stream(type.getFields())
                                .filter(field -> field.getDeclaringClass() == type)
                                .map(Field::toString),
                        Arrays.stream(type.getConstructors()).map(Constructor::toString),
                        Arrays.stream(type.getMethods())
                                .filter(method -> method.getDeclaringClass() == type && !method.isSynthetic())
                                .map(Method::toString))
                .flatMap(Function.identity())
                .map(member ->
                        "    " + member.replace(type.getName() + ".", "").replaceAll("public |\\b([a-z]+\\.)+", ""))
                .sorted();
        return Stream.concat(Stream.of(type.getName()), members);
    }
}

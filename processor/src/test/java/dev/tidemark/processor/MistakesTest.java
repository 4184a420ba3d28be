package dev.tidemark.processor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Declarations;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.processor.testing.Message;
import java.util.List;
import javax.tools.Diagnostic;
import org.junit.jupiter.api.Test;

class MistakesTest {
    @Test
    void oneCompileReportsEveryMistakeOnItsLine() {
        Declarations.assertAreTheMistakes(
                new Javac().options().run(Declarations.MISTAKES).errors());
    }

    @Test
    void anErrorInOneOfSeveralPatternsPointsAtThatOne() {
        Compiled compiled = Javac.attempt("""
                @WatermarkPolicy record Log(@EventTime(zone = "UTC", pattern = {
                        "yyyy-MM-dd",
                        "YYYY-MM-dd"}) String at) {}""");

        assertThat(compiled.errors()).extracting(Message::line).containsExactly(3L);
    }

    @Test
    void aConcreteClassWhoseTimeNoPolicyUsesGetsOneWarning() {
        Compiled compiled = Javac.attempt(
                "record Forgotten(\n@EventTime long at) {}",
                "abstract class Base { @EventTime long at; }",
                "interface Timed { @EventTime long at(); }",
                "class Used { @EventTime long at; }",
                "@WatermarkPolicy class User extends Used {}",
                "@SuppressWarnings(\"tidemark\") class ForOtherJars { @EventTime long at; }");

        assertThat(compiled.succeeded().messages())
                .containsExactly(new Message(
                        Diagnostic.Kind.WARNING,
                        "Forgotten",
                        2,
                        "Forgotten.at: no policy uses this @EventTime, so nothing is generated for it; add @WatermarkPolicy to"
                                + " Forgotten, or @SuppressWarnings(\"tidemark\") if only its subclasses have one"));
    }

    @Test
    void aTypeOrConstantThatNeverAppearsIsNamed() {
        Compiled compiled = Javac.attempt(
                "@WatermarkPolicy record Orphan(@EventTime(path = \"at\") Missing meta) {}",
                "@WatermarkPolicy class Heir extends Gone {}",
                "@WatermarkPolicy(idleAfter = Nowhere.LIMIT) record Unset(@EventTime long at) {}");

        assertThat(compiled.errors())
                .extracting(Message::text)
                .anyMatch(text -> text.startsWith("Orphan: cannot find Missing; check the class path"))
                .anyMatch(text -> text.startsWith("Heir: cannot find Gone"))
                .anyMatch(text -> text.startsWith("Unset: cannot find the value of idleAfter"))
                .noneMatch(text -> text.contains("has a bug"));
    }

    @Test
    void annotationsThatAreNotValidJavaAreLeftToTheCompiler() {
        for (String source : List.of(
                "@WatermarkPolicy(idleAfter = 5) record A(@EventTime(unit = \"s\") long at) {}",
                "@WatermarkPolicy(emitOnEveryEvent = \"yes\") record A(@EventTime(pattern = {1}) String at) {}",
                "@WatermarkPolicy record A(@EventTime(unit = EONS, onInvalid = SECONDS) long at) {}",
                "@WatermarkPolicy class A extends A { @EventTime long at; }")) {
            assertThat(Javac.attempt(source).errors())
                    .isNotEmpty()
                    .noneMatch(error -> error.text().contains("has a bug"));
        }
    }
}

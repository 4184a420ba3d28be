package dev.tidemark.processor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Declarations;
import dev.tidemark.processor.testing.Javac;
import java.lang.reflect.Modifier;
import org.junit.jupiter.api.Test;

class ClassesTest {
    private static final Compiled COMPILED = Javac.compile(Declarations.CLASSES);

    @Test
    void everyShapeOfClassCompilesSilentlyAndIsReadRight() {
        assertThat(COMPILED.messages()).isEmpty();
        Declarations.assertSamplesWork(COMPILED);
    }

    @Test
    void onlyTheStrategyOfAPublicClassIsPublic() {
        assertThat(Modifier.isPublic(COMPILED.load("shapes.FamilyWatermarks").getModifiers()))
                .isTrue();
        assertThat(new String[] {"FamilyTimestampAssigner", "FamilyWatermarkGenerator", "BeanWatermarks"})
                .noneMatch(name ->
                        Modifier.isPublic(COMPILED.load("shapes." + name).getModifiers()));
    }

    @Test
    void theStrategyHasTheEventsType() {
        assertThat(Javac.compile("""
                @WatermarkPolicy record Box<T extends Number>(T content, @EventTime long at) {
                    static final dev.tidemark.watermark.WatermarkStrategy<Box<Long>> BOXES = BoxWatermarks.strategy();
                }""").messages()).isEmpty();
    }

    @Test
    void generatedSourceIsAsciiWhateverTheUserWrote() {
        assertThat(COMPILED.generatedSources().values())
                .allMatch(source -> source.chars().allMatch(c -> c <= '~'));
    }
}

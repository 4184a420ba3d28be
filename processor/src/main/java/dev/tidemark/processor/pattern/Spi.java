package dev.tidemark.processor.pattern;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;

/** What a generated parser names in the runtime, which the processor does not depend on. */
final class Spi {
    private static final String PACKAGE = "dev.tidemark.spi";

    static final ClassName TEXT = ClassName.get(PACKAGE, "PatternText");
    static final ClassName FIELDS = ClassName.get(PACKAGE, "TimeFields");
    static final ClassName NAMES = ClassName.get(PACKAGE, "PatternNames");
    static final ClassName DIGITS = TEXT.nestedClass("Digits");
    static final ClassName FORMATTER_PARSER = ClassName.get(PACKAGE, "FormatterParser");

    static final CodeBlock ABSENT = CodeBlock.of("$T.ABSENT", FIELDS);
    static final CodeBlock NO_TIMESTAMP =
            CodeBlock.of("$T.NO_TIMESTAMP", ClassName.get("dev.tidemark.time", "TimestampAssigner"));

    private Spi() {}
}

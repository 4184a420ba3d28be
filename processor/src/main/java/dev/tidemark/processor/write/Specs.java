package dev.tidemark.processor.write;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.tidemark.processor.model.Target;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/** The shapes that the generated classes share. */
final class Specs {
    private Specs() {}

    /**
     * A user cannot fix a warning in generated code, so
     * there must be none: "all" is for Error Prone and the Eclipse compiler, and javac needs each name. There is no
     * {@code @Generated}, which a named module could not read without {@code java.compiler}.
     */
    static AnnotationSpec noWarnings(Target target, String... more) {
        CodeBlock warnings = Stream.of(Stream.of("all"), target.suppressions().stream(), Stream.of(more))
                .flatMap(names -> names)
                .distinct()
                .map(warning -> CodeBlock.of("$S", warning))
                .collect(CodeBlock.joining(", ", "{", "}"));
        return AnnotationSpec.builder(SuppressWarnings.class)
                .addMember("value", warnings)
                .build();
    }

    /** Starts a class that implements {@code contract} for the event. */
    static TypeSpec.Builder generatedClass(ClassName name, ClassName contract, Target target) {
        return TypeSpec.classBuilder(name)
                .addAnnotation(noWarnings(target))
                .addModifiers(Modifier.FINAL)
                .addTypeVariables(target.variables())
                .addSuperinterface(ofEvent(contract, target));
    }

    static TypeName ofEvent(ClassName generic, Target target) {
        return ParameterizedTypeName.get(generic, target.event());
    }

    static MethodSpec.Builder override(String name) {
        return MethodSpec.methodBuilder(name).addAnnotation(Override.class).addModifiers(Modifier.PUBLIC);
    }

    static MethodSpec.Builder privateMethod(String name) {
        return MethodSpec.methodBuilder(name).addModifiers(Modifier.PRIVATE);
    }

    /** Returns {@code if (condition) { statement; }}. */
    static CodeBlock when(CodeBlock condition, String statement, Object... arguments) {
        return CodeBlock.builder()
                .beginControlFlow("if ($L)", condition)
                .addStatement(statement, arguments)
                .endControlFlow()
                .build();
    }
}

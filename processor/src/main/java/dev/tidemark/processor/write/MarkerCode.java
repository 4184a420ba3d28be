package dev.tidemark.processor.write;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.tidemark.processor.expression.ConditionCode;
import dev.tidemark.processor.model.Policy;
import dev.tidemark.processor.model.Target;
import javax.lang.model.element.Modifier;

/** The part of a generator that is for {@code punctuatedBy} and {@code watermarkFrom}. */
record MarkerCode(Target target, Policy policy) {
    private static final CodeBlock NO_TIMESTAMP = CodeBlock.of("$T.NO_TIMESTAMP", RuntimeNames.ASSIGNER);

    CodeBlock onEvent() {
        if (policy.marker().isEmpty()) {
            return CodeBlock.of("");
        }
        CodeBlock.Builder code = CodeBlock.builder().beginControlFlow("if (isMarker(event))");
        if (policy.marker().get().watermarkFrom().isEmpty()) {
            return code.add(emit("eventTimestamp")).endControlFlow().build();
        }
        return code.addStatement("long watermark = watermarkOf(event)")
                .beginControlFlow("if (watermark == $L)", NO_TIMESTAMP)
                .addStatement("warnOnce(event, output)")
                .nextControlFlow(policy.maxFuture().isPresent() ? "else if (!isTooFarAhead(watermark))" : "else")
                .add(emit("watermark"))
                .endControlFlow()
                .endControlFlow()
                .build();
    }

    void addMembersTo(TypeSpec.Builder type) {
        if (policy.marker().isEmpty()) {
            return;
        }
        Policy.Marker marker = policy.marker().get();
        if (policy.advanceAfter().isPresent()) {
            type.addField(GeneratorWriter.lowest("marked"));
        }
        ConditionCode.addTo(type, "isMarker", target.event(), marker.condition());
        marker.watermarkFrom().ifPresent(from -> {
            TimeMethods methods = new TimeMethods(target, from);
            type.addField(TypeName.BOOLEAN, "warned", Modifier.PRIVATE)
                    .addMethod(methods.millis("watermarkOf", NO_TIMESTAMP).build())
                    .addMethod(warnOnce())
                    .addMethod(methods.problem("problemWith").build());
            methods.addSupportTo(type);
        });
    }

    private CodeBlock emit(String watermark) {
        CodeBlock.Builder code = CodeBlock.builder();
        if (policy.advanceAfter().isPresent()) {
            code.addStatement("marked = $T.max(marked, $N)", Math.class, watermark);
        }
        return code.addStatement("output.emitWatermark($N)", watermark).build();
    }

    /** The marker is in its window by now, so an exception would stop the job. */
    private MethodSpec warnOnce() {
        return Specs.privateMethod("warnOnce")
                .addParameter(target.event(), "event")
                .addParameter(RuntimeNames.OUTPUT, "output")
                .beginControlFlow("if (!warned)")
                .addStatement("warned = true")
                .addStatement(
                        "output.warn($S$W+ problemWith(event))",
                        "A marker moved no watermark, and later ones like it are not logged. ")
                .endControlFlow()
                .build();
    }
}

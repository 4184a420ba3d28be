package dev.tidemark.processor.write;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.tidemark.processor.duration.Span;
import dev.tidemark.processor.model.EventTimeModel;
import dev.tidemark.processor.model.Policy;
import dev.tidemark.processor.model.StrategyModel;
import dev.tidemark.processor.model.Target;
import dev.tidemark.processor.pattern.JavaText;
import java.time.Duration;

/** Writes {@code XWatermarks}, the only generated class that users name. */
final class StrategyWriter {
    private final Target target;
    private final EventTimeModel time;
    private final Policy policy;

    StrategyWriter(StrategyModel model) {
        this.target = model.target();
        this.time = model.time();
        this.policy = model.policy();
    }

    TypeSpec write() {
        FieldSpec.Builder bound = FieldSpec.builder(TypeName.LONG, "outOfOrderness", PRIVATE, FINAL)
                .addJavadoc(
                        policy.outOfOrderness().isPresent()
                                ? "In milliseconds.\n"
                                : "In milliseconds, or -1 for none.\n");
        TypeSpec.Builder type = Specs.generatedClass(target.strategy(), RuntimeNames.DECLARED_STRATEGY, target)
                .addJavadoc(
                        "The watermark strategy that {@code $L} declares. Immutable and serializable.\n",
                        target.shown())
                .alwaysQualify(Target.INHERITED_NAMES.toArray(String[]::new))
                .addField(FieldSpec.builder(TypeName.LONG, "serialVersionUID", PRIVATE, STATIC, FINAL)
                        .initializer("1L")
                        .build())
                .addField(bound.build())
                .addMethod(MethodSpec.constructorBuilder()
                        .addModifiers(PRIVATE)
                        .addParameter(TypeName.LONG, "outOfOrderness")
                        .addStatement("this.outOfOrderness = outOfOrderness")
                        .build())
                .addMethod(strategy())
                .addMethod(createAssigner())
                .addMethod(createGenerator())
                .addMethod(withOutOfOrderness())
                .addMethod(declaration());
        return (target.isPublic() ? type.addModifiers(PUBLIC) : type).build();
    }

    private MethodSpec strategy() {
        CodeBlock bound = policy.outOfOrderness().map(Span::literal).orElse(CodeBlock.of("-1"));
        return MethodSpec.methodBuilder("strategy")
                .addJavadoc("Returns the strategy as it is declared.\n")
                .addModifiers(PUBLIC, STATIC)
                .addTypeVariables(target.variables())
                .returns(Specs.ofEvent(RuntimeNames.STRATEGY, target))
                .addStatement("return $L($L)", create(target.strategy()), bound)
                .build();
    }

    private MethodSpec createAssigner() {
        return Specs.override("createTimestampAssigner")
                .returns(Specs.ofEvent(RuntimeNames.ASSIGNER, target))
                .addStatement("return $L()", create(target.assigner()))
                .build();
    }

    private MethodSpec createGenerator() {
        return Specs.override("createWatermarkGenerator")
                .returns(Specs.ofEvent(RuntimeNames.GENERATOR, target))
                .addParameter(RuntimeNames.CONTEXT, "context")
                .addStatement(
                        "return $L(outOfOrderness$L)",
                        create(target.generator()),
                        policy.readsClock() ? ", context" : "")
                .build();
    }

    private MethodSpec withOutOfOrderness() {
        return Specs.override("withOutOfOrderness")
                .returns(Specs.ofEvent(RuntimeNames.STRATEGY, target))
                .addParameter(Duration.class, "bound")
                .addStatement(
                        "return $L($T.nonNegative($S, bound))",
                        create(target.strategy()),
                        RuntimeNames.MILLIS,
                        "outOfOrderness")
                .build();
    }

    private MethodSpec declaration() {
        CodeBlock.Builder calls = CodeBlock.builder()
                .add(
                        "$T.builder()\n.timeMember($S)",
                        RuntimeNames.DECLARATION,
                        TimeMethods.shown(target, time.value()));
        if (time.onInvalid() != EventTimeModel.OnInvalid.FAIL) {
            calls.add("\n.skipsInvalid()");
        }
        policy.marker().ifPresent(marker -> calls.add("\n.punctuatedBy($L)", JavaText.literal(marker.source())));
        policy.timeLag().ifPresent(span -> calls.add("\n.timeLag($L)", span.literal()));
        policy.idleAfter().ifPresent(span -> calls.add("\n.idleAfter($L)", span.literal()));
        policy.advanceAfter().ifPresent(span -> calls.add("\n.advanceAfter($L)", span.literal()));
        policy.maxFuture().ifPresent(span -> calls.add("\n.maxFuture($L)", span.literal()));
        MethodSpec.Builder method = Specs.override("declaration").returns(RuntimeNames.DECLARATION);
        if (policy.outOfOrderness().isPresent()) {
            return method.addStatement("return $L\n.outOfOrderness(outOfOrderness)\n.build()", calls.build())
                    .build();
        }
        return method.addStatement("var declared = $L", calls.build())
                .addCode(Specs.when(CodeBlock.of("outOfOrderness >= 0"), "declared.outOfOrderness(outOfOrderness)"))
                .addStatement("return declared.build()")
                .build();
    }

    /** No diamond: the Eclipse compiler cannot infer the variable of a class around the event. */
    private CodeBlock create(ClassName generated) {
        return CodeBlock.of(
                "new $T",
                target.variables().isEmpty()
                        ? generated
                        : ParameterizedTypeName.get(
                                generated, target.variables().toArray(TypeName[]::new)));
    }
}

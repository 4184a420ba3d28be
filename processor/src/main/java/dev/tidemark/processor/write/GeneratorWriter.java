package dev.tidemark.processor.write;

import static dev.tidemark.processor.write.Specs.when;
import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.tidemark.processor.model.Policy;
import dev.tidemark.processor.model.StrategyModel;
import dev.tidemark.processor.model.Target;

/**
 * Writes {@code XWatermarkGenerator}. Every generator can follow a bound, because {@code withOutOfOrderness} may add
 * one; {@link MarkerCode} and {@link ClockCode} add what the policy asks for beyond that.
 */
final class GeneratorWriter {
    private final Target target;
    private final Policy policy;
    private final MarkerCode markers;
    private final ClockCode clock;

    GeneratorWriter(StrategyModel model) {
        this.target = model.target();
        this.policy = model.policy();
        this.markers = new MarkerCode(target, policy);
        this.clock = new ClockCode(policy);
    }

    TypeSpec write() {
        FieldSpec.Builder bound = FieldSpec.builder(TypeName.LONG, "outOfOrderness", PRIVATE, FINAL);
        if (policy.outOfOrderness().isEmpty()) {
            bound.addJavadoc("Negative unless withOutOfOrderness added a bound.\n");
        }
        TypeSpec.Builder type = Specs.generatedClass(target.generator(), RuntimeNames.GENERATOR, target)
                .addJavadoc(
                        "Follows the policy of {@code $L} for one partition. Times are in milliseconds.\n",
                        target.shown())
                .addField(bound.build())
                .addMethod(constructor())
                .addMethod(onEvent())
                .addMethod(onPeriodicEmit())
                .addMethods(new StateCode(policy).methods());
        clock.addMembersTo(type);
        type.addField(lowest("highest"));
        markers.addMembersTo(type);
        return type.build();
    }

    /** Returns a field for a time that starts below all others. */
    static FieldSpec lowest(String name) {
        return FieldSpec.builder(TypeName.LONG, name, PRIVATE)
                .initializer("$T.MIN_VALUE", Long.class)
                .build();
    }

    private MethodSpec constructor() {
        MethodSpec.Builder constructor = MethodSpec.constructorBuilder()
                .addParameter(TypeName.LONG, "outOfOrderness")
                .addStatement("this.outOfOrderness = outOfOrderness");
        clock.addTo(constructor);
        return constructor.build();
    }

    private MethodSpec onEvent() {
        MethodSpec.Builder method = Specs.override("onEvent")
                .addParameter(target.event(), "event")
                .addParameter(TypeName.LONG, "eventTimestamp")
                .addParameter(RuntimeNames.OUTPUT, "output")
                .addCode(clock.onEvent());
        if (policy.emitOnEveryEvent()) {
            method.beginControlFlow("if (eventTimestamp > highest)")
                    .addStatement("highest = eventTimestamp")
                    .addCode(emitBounded())
                    .endControlFlow();
        } else {
            method.addStatement("highest = $T.max(highest, eventTimestamp)", Math.class);
        }
        return method.addCode(markers.onEvent()).build();
    }

    private MethodSpec onPeriodicEmit() {
        return Specs.override("onPeriodicEmit")
                .addParameter(RuntimeNames.OUTPUT, "output")
                .addCode(policy.emitOnEveryEvent() ? CodeBlock.of("") : emitBounded())
                .addCode(clock.onTick())
                .build();
    }

    /** The test keeps the difference from overflowing, and holds it back before the first event. */
    private CodeBlock emitBounded() {
        String hasBound = policy.outOfOrderness().isPresent() ? "" : "outOfOrderness >= 0 && ";
        return when(
                CodeBlock.of("$Lhighest > $T.MIN_VALUE + outOfOrderness + 1", hasBound, Long.class),
                "output.emitWatermark(highest - outOfOrderness - 1)");
    }
}

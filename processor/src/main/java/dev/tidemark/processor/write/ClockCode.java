package dev.tidemark.processor.write;

import static dev.tidemark.processor.write.RuntimeNames.MILLIS;
import static dev.tidemark.processor.write.Specs.when;
import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.tidemark.processor.duration.Span;
import dev.tidemark.processor.model.Policy;

/**
 * The part of a generator that needs a clock: {@code timeLag}, {@code maxFuture}, {@code idleAfter} and {@code
 * advanceAfter}. An event only sets a flag or meets a remembered limit; the clock is read on ticks.
 */
record ClockCode(Policy policy) {
    void addTo(MethodSpec.Builder constructor) {
        if (policy.readsClock()) {
            constructor.addParameter(RuntimeNames.CONTEXT, "context").addStatement("this.clock = context.clock()");
        }
        if (policy.maxFuture().isPresent()) {
            constructor.addStatement("this.context = context");
        }
        if (policy.measuresSilence()) {
            constructor.addStatement("this.silentSinceNanos = clock.elapsedNanos()");
        }
    }

    CodeBlock onEvent() {
        CodeBlock.Builder code = CodeBlock.builder();
        if (policy.maxFuture().isPresent()) {
            code.add(when(CodeBlock.of("isTooFarAhead(eventTimestamp)"), "return"));
        }
        if (policy.measuresSilence()) {
            code.addStatement("heard = true");
        }
        if (policy.idleAfter().isPresent()) {
            code.beginControlFlow("if (idle)")
                    .addStatement("idle = false")
                    .addStatement("output.markActive()")
                    .endControlFlow();
        }
        return code.build();
    }

    CodeBlock onTick() {
        CodeBlock.Builder code = CodeBlock.builder();
        if (policy.timeLag().isPresent() || policy.maxFuture().isPresent()) {
            code.addStatement("long now = clock.epochMillis()");
        }
        if (policy.maxFuture().isPresent()) {
            code.addStatement("futureLimit = $T.plus(now, MAX_FUTURE)", MILLIS);
        }
        if (policy.timeLag().isPresent()) {
            code.beginControlFlow("if (now > latestNow && now > $T.MIN_VALUE + TIME_LAG)", Long.class)
                    .addStatement("latestNow = now")
                    .addStatement("output.emitWatermark(now - TIME_LAG)")
                    .endControlFlow();
        }
        if (policy.measuresSilence()) {
            code.addStatement("long silence = silence()");
        }
        if (policy.advanceAfter().isPresent()) {
            code.add(when(
                    CodeBlock.of("silence >= ADVANCE_AFTER && highest != $T.MIN_VALUE", Long.class),
                    "output.emitWatermark($T.plus(watermarkOfEvents(), silence))",
                    MILLIS));
        }
        if (policy.idleAfter().isPresent()) {
            code.add("// Last, and at every tick, because a higher watermark ends idleness.\n")
                    .beginControlFlow("if (silence >= IDLE_AFTER)")
                    .addStatement("idle = true")
                    .addStatement("output.markIdle()")
                    .endControlFlow();
        }
        return code.build();
    }

    void addMembersTo(TypeSpec.Builder type) {
        if (policy.readsClock()) {
            type.addField(RuntimeNames.CLOCK, "clock", PRIVATE, FINAL);
        }
        if (policy.maxFuture().isPresent()) {
            type.addField(RuntimeNames.CONTEXT, "context", PRIVATE, FINAL);
        }
        policy.timeLag()
                .ifPresent(
                        lag -> type.addField(constant("TIME_LAG", lag)).addField(GeneratorWriter.lowest("latestNow")));
        policy.maxFuture()
                .ifPresent(ahead -> type.addField(constant("MAX_FUTURE", ahead))
                        .addField(GeneratorWriter.lowest("futureLimit"))
                        .addMethod(isTooFarAhead()));
        if (policy.measuresSilence()) {
            type.addField(TypeName.LONG, "silentSinceNanos", PRIVATE)
                    .addField(TypeName.BOOLEAN, "heard", PRIVATE)
                    .addMethod(silence());
        }
        policy.idleAfter()
                .ifPresent(after ->
                        type.addField(constant("IDLE_AFTER", after)).addField(TypeName.BOOLEAN, "idle", PRIVATE));
        policy.advanceAfter()
                .ifPresent(
                        after -> type.addField(constant("ADVANCE_AFTER", after)).addMethod(watermarkOfEvents()));
    }

    private static MethodSpec isTooFarAhead() {
        return Specs.privateMethod("isTooFarAhead")
                .addJavadoc("Reads the clock afresh before it says yes, and counts the event.\n")
                .returns(TypeName.BOOLEAN)
                .addParameter(TypeName.LONG, "timestamp")
                .beginControlFlow("if (timestamp > futureLimit)")
                .addStatement("futureLimit = $T.plus(clock.epochMillis(), MAX_FUTURE)", MILLIS)
                .beginControlFlow("if (timestamp > futureLimit)")
                .addStatement("context.onFutureEvent(timestamp)")
                .addStatement("return true")
                .endControlFlow()
                .endControlFlow()
                .addStatement("return false")
                .build();
    }

    private static MethodSpec silence() {
        return Specs.privateMethod("silence")
                .addJavadoc("Counts from the first tick after the last event, so it never overstates.\n")
                .returns(TypeName.LONG)
                .addStatement("long nanos = clock.elapsedNanos()")
                .beginControlFlow("if (heard)")
                .addStatement("heard = false")
                .addStatement("silentSinceNanos = nanos")
                .endControlFlow()
                .addStatement("return (nanos - silentSinceNanos) / 1_000_000")
                .build();
    }

    /** With no bound and no marker yet there is no watermark to move on from, so the highest timestamp stands in. */
    private MethodSpec watermarkOfEvents() {
        MethodSpec.Builder method = Specs.privateMethod("watermarkOfEvents").returns(TypeName.LONG);
        if (policy.outOfOrderness().isEmpty()) {
            method.addCode(when(
                    CodeBlock.of("outOfOrderness < 0"),
                    "return marked == $T.MIN_VALUE ? highest - 1 : marked",
                    Long.class));
        }
        CodeBlock bounded = CodeBlock.of("$T.minus(highest - 1, outOfOrderness)", MILLIS);
        return policy.marker().isPresent()
                ? method.addStatement("return $T.max(marked, $L)", Math.class, bounded)
                        .build()
                : method.addStatement("return $L", bounded).build();
    }

    private static FieldSpec constant(String name, Span span) {
        return FieldSpec.builder(TypeName.LONG, name, PRIVATE, STATIC, FINAL)
                .initializer(span.literal())
                .build();
    }
}

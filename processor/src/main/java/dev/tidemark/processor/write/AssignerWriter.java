package dev.tidemark.processor.write;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.tidemark.processor.model.EventTimeModel;
import dev.tidemark.processor.model.EventTimeModel.OnInvalid;
import dev.tidemark.processor.model.StrategyModel;
import dev.tidemark.processor.model.Target;

/** Writes {@code XTimestampAssigner}. */
final class AssignerWriter {
    private final Target target;
    private final EventTimeModel time;
    private final String shown;

    AssignerWriter(StrategyModel model) {
        this.target = model.target();
        this.time = model.time();
        this.shown = TimeMethods.shown(target, time.value());
    }

    TypeSpec write() {
        TimeMethods methods = new TimeMethods(target, time.value());
        MethodSpec.Builder millis = methods.millis("timeOf", CodeBlock.of("NO_TIMESTAMP"));
        MethodSpec.Builder problem = methods.problem("problemWith");
        if (time.computed()) {
            millis.addException(Exception.class);
            problem.addException(Exception.class);
        }
        TypeSpec.Builder type = Specs.generatedClass(target.assigner(), RuntimeNames.ASSIGNER, target)
                .addJavadoc("Reads {@code $L} as epoch milliseconds. For one thread.\n", shown)
                .addMethod(contract("extractTimestamp", TypeName.LONG)
                        .addCode(extract())
                        .build())
                .addMethod(contract("whySkipped", TypeName.get(String.class))
                        .addCode(whySkipped())
                        .build())
                .addMethod(millis.build())
                .addMethod(problem.build());
        methods.addSupportTo(type);
        return type.build();
    }

    private CodeBlock extract() {
        return switch (time.onInvalid()) {
            case FAIL -> failing();
            case SKIP -> catching(statement("return timeOf(event)"), statement("return NO_TIMESTAMP"));
            case RECORD_TIME ->
                CodeBlock.builder()
                        .add(catching(returnIfValid(), CodeBlock.of("// An invalid time, like any other.\n")))
                        .addStatement("return recordTimestamp == -1 ? NO_TIMESTAMP : recordTimestamp")
                        .build();
        };
    }

    private CodeBlock failing() {
        if (!time.computed()) {
            return returnIfValid().toBuilder()
                    .addStatement("throw new $T(problemWith(event))", RuntimeNames.INVALID_TIMESTAMP)
                    .build();
        }
        return catching(returnIfValid(), statement("throw new $T($L, e)", RuntimeNames.INVALID_TIMESTAMP, thrown()))
                .toBuilder()
                .addStatement("throw new $T(whySkipped(event, recordTimestamp))", RuntimeNames.INVALID_TIMESTAMP)
                .build();
    }

    private static CodeBlock returnIfValid() {
        return CodeBlock.builder()
                .addStatement("long timestamp = timeOf(event)")
                .add(Specs.when(CodeBlock.of("timestamp != NO_TIMESTAMP"), "return timestamp"))
                .build();
    }

    private CodeBlock whySkipped() {
        CodeBlock suffix = time.onInvalid() == OnInvalid.RECORD_TIME
                ? CodeBlock.of(" + $S", " (and the source gave no timestamp)")
                : CodeBlock.of("");
        return catching(statement("return problemWith(event)$L", suffix), statement("return $L$L", thrown(), suffix));
    }

    private CodeBlock thrown() {
        return CodeBlock.of("$S + $T.ofThrown(e)", shown + ": ", RuntimeNames.TIME_PROBLEMS);
    }

    /** A method that works the time out says by an exception that it cannot. */
    private CodeBlock catching(CodeBlock body, CodeBlock handler) {
        return time.computed()
                ? CodeBlock.builder()
                        .beginControlFlow("try")
                        .add(body)
                        .nextControlFlow("catch ($T e)", Exception.class)
                        .add(handler)
                        .endControlFlow()
                        .build()
                : body;
    }

    private MethodSpec.Builder contract(String name, TypeName result) {
        return Specs.override(name)
                .returns(result)
                .addParameter(target.event(), "event")
                .addParameter(TypeName.LONG, "recordTimestamp");
    }

    private static CodeBlock statement(String format, Object... arguments) {
        return CodeBlock.builder().addStatement(format, arguments).build();
    }
}

package dev.tidemark.processor.write;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.tidemark.processor.member.PathCode;
import dev.tidemark.processor.model.Target;
import dev.tidemark.processor.model.TimeValue;
import dev.tidemark.processor.time.TimeCode;
import dev.tidemark.processor.time.TimeType;

/** The two methods that read a time from an event: a fast one that gives milliseconds, and one that says why it gave none. */
final class TimeMethods {
    private final Target target;
    private final TimeValue value;
    private final TimeCode code;

    TimeMethods(Target target, TimeValue value) {
        this.target = target;
        this.value = value;
        this.code = TimeCode.of(value.format());
    }

    /** Names the time in a message, such as {@code Click.meta.createdAt}. */
    static String shown(Target target, TimeValue value) {
        return target.shown() + "." + value.path().dotted();
    }

    /** Starts {@code long name(event)}, which gives {@code noTime} for a time that is missing or invalid. */
    MethodSpec.Builder millis(String name, CodeBlock noTime) {
        PathCode body = new PathCode(code.fieldNames(), reason -> noTime);
        CodeBlock probe = CodeBlock.of("value");
        boolean isMillis = code.toMillis(probe).equals(probe);
        return method(name, TypeName.LONG)
                .addCode(body.returning(isMillis ? body.value(value.path()) : code.toMillis(variable(body))));
    }

    /** Starts {@code String name(event)}, which names the class, the member, the value and the cause. */
    MethodSpec.Builder problem(String name) {
        PathCode body = new PathCode(code.fieldNames(), reason -> CodeBlock.of("$S", target.shown() + "." + reason));
        CodeBlock cause = code.problem(variable(body));
        return method(name, TypeName.get(String.class))
                .addCode(body.returning(CodeBlock.of("$S + $L", shown(target, value) + ": ", cause)));
    }

    /** Adds the fields and methods that the two call. */
    void addSupportTo(TypeSpec.Builder type) {
        code.addMembersTo(type);
    }

    /** Where no {@code hasX()} can be asked, an unset protobuf field still shows: its getter gives one shared instance. */
    private CodeBlock variable(PathCode body) {
        CodeBlock variable = body.variable(value.path());
        if (value.format().type() == TimeType.PROTOBUF_TIMESTAMP
                && value.path().last().presence().isEmpty()) {
            body.leaveIf(
                    CodeBlock.of("$1L == $1L.getDefaultInstanceForType()", variable),
                    value.path().dotted() + " is not set");
        }
        return variable;
    }

    private MethodSpec.Builder method(String name, TypeName result) {
        return Specs.privateMethod(name).returns(result).addParameter(target.event(), "event");
    }
}

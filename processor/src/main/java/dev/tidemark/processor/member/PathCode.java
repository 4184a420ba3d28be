package dev.tidemark.processor.member;

import com.palantir.javapoet.CodeBlock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The statements of one method that walks paths from its parameter {@code event}. Each member is read once, and the
 * method returns early where one is missing. Locals are {@code var}, so that no type needs to be nameable.
 */
public final class PathCode {
    private final CodeBlock.Builder statements = CodeBlock.builder();
    private final LocalVariables names;
    private final Function<String, CodeBlock> ifMissing;
    private final Map<List<Step.Access>, CodeBlock> known;

    /** What must hold for the method not to have returned early. */
    private final List<CodeBlock> passed = new ArrayList<>();

    private boolean hasLocals;

    /**
     * Starts a method.
     *
     * @param fields the names that locals must not hide
     * @param ifMissing gives the value to return, from a text such as "meta is null"
     */
    public PathCode(Collection<String> fields, Function<String, CodeBlock> ifMissing) {
        this(fields, ifMissing, Map.of());
    }

    private PathCode(
            Collection<String> fields, Function<String, CodeBlock> ifMissing, Map<List<Step.Access>, CodeBlock> known) {
        this.names = new LocalVariables(
                Stream.concat(Stream.of("recordTimestamp"), fields.stream()).toList());
        this.ifMissing = ifMissing;
        this.known = known;
    }

    /** Starts a test that is to stand in a {@link PathBlock}, and takes members from its variables. */
    public static PathCode among(Map<List<Step.Access>, CodeBlock> known) {
        return new PathCode(List.of(), reason -> CodeBlock.of("false"), known);
    }

    /** Returns whether a variable of the generated code could hide this package. */
    public static boolean mayHide(String packageName) {
        return !LocalVariables.PACKAGES.contains(packageName.replaceFirst("\\..*", ""));
    }

    /** Walks the path, and returns an expression for its value, to be evaluated once. */
    public CodeBlock value(MemberPath path) {
        return walk(path, /* intoLocal= */ false);
    }

    /** Walks the path, and returns a local variable that holds its value. */
    public CodeBlock variable(MemberPath path) {
        return walk(path, /* intoLocal= */ true);
    }

    /** Walks to the last member, and returns an expression for whether that one is missing, or for the opposite. */
    public CodeBlock isMissing(MemberPath path, boolean missing) {
        Step last = path.last();
        if (last.presence().isPresent()) {
            return CodeBlock.of(
                    "$L$L.$N()",
                    missing ? "!" : "",
                    value(path.parent()),
                    last.presence().get());
        }
        CodeBlock variable = known.get(path.accesses());
        CodeBlock value = variable != null ? variable : last.access().on(value(path.parent()));
        if (last.absence() != Step.Absence.NULL_OR_EMPTY) {
            return CodeBlock.of(missing ? "$L == null" : "$L != null", value);
        }
        String test = missing ? "$1L == null || $1L.isEmpty()" : "$1L != null && $1L.isPresent()";
        return variable != null
                ? CodeBlock.of("(" + test + ")", variable)
                : CodeBlock.of(test, local(last.name(), value));
    }

    /** Declares a local variable, and returns its name. */
    public CodeBlock local(String suggestion, CodeBlock value) {
        String name = names.newName(suggestion);
        hasLocals = true;
        statements.addStatement("var $N = $L", name, value);
        return CodeBlock.of("$N", name);
    }

    /** Returns early if the condition holds. */
    public void leaveIf(CodeBlock condition, String reason) {
        statements
                .beginControlFlow("if ($L)", condition)
                .addStatement("return $L", ifMissing.apply(reason))
                .endControlFlow();
    }

    /** Returns whether the expressions so far stand on their own. */
    public boolean isEmpty() {
        return statements.isEmpty();
    }

    /** Returns a test as one expression, which is false where a member is missing, unless that takes a variable. */
    public Optional<CodeBlock> asOneTest(CodeBlock result) {
        return hasLocals
                ? Optional.empty()
                : Optional.of(Stream.concat(passed.stream(), Stream.of(result)).collect(CodeBlock.joining(" && ")));
    }

    /** Returns the method's body, which ends by returning {@code result}. */
    public CodeBlock returning(CodeBlock result) {
        return statements.build().toBuilder().addStatement("return $L", result).build();
    }

    private CodeBlock walk(MemberPath path, boolean intoLocal) {
        if (path.steps().isEmpty()) {
            return CodeBlock.of("event");
        }
        Step step = path.last();
        CodeBlock owner = walk(path.parent(), step.presence().isPresent());
        step.presence().ifPresent(has -> {
            leaveIf(CodeBlock.of("!$L.$N()", owner, has), path.dotted() + " is not set");
            passed.add(CodeBlock.of("$L.$N()", owner, has));
        });
        CodeBlock value = known.get(path.accesses());
        if (value == null) {
            value = step.access().on(owner);
            value = intoLocal || step.absence() != Step.Absence.NEVER ? local(step.name(), value) : value;
        }
        if (step.absence() != Step.Absence.NEVER) {
            leaveIf(CodeBlock.of("$L == null", value), path.dotted() + " is null");
            passed.add(CodeBlock.of("$L != null", value));
        }
        if (step.absence() == Step.Absence.NULL_OR_EMPTY) {
            leaveIf(CodeBlock.of("$L.isEmpty()", value), path.dotted() + " is empty");
            passed.add(CodeBlock.of("$L.isPresent()", value));
        }
        return value;
    }
}

package dev.tidemark.processor.member;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.NameAllocator;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * The statements of one method that walks paths from its parameter {@code event}. Each member is read once, and the
 * method returns early where one is missing. Locals are {@code var}, so that no type needs to be nameable.
 */
public final class PathCode {
    private static final List<String> PARAMETERS = List.of("event", "recordTimestamp");

    /** No variable gets one of these names, which it would hide from a qualified class name. */
    private static final List<String> PACKAGES = List.of("java", "dev", "com", "org", "io", "net");

    private final CodeBlock.Builder statements = CodeBlock.builder();
    private final NameAllocator names = new NameAllocator();
    private final Function<String, CodeBlock> ifMissing;

    /**
     * Starts a method.
     *
     * @param fields the names that locals must not hide
     * @param ifMissing gives the value to return, from a text such as "meta is null"
     */
    public PathCode(Collection<String> fields, Function<String, CodeBlock> ifMissing) {
        this.ifMissing = ifMissing;
        PARAMETERS.forEach(names::newName);
        PACKAGES.forEach(names::newName);
        fields.forEach(names::newName);
    }

    /** Returns whether a variable of the generated code could hide this package. */
    public static boolean mayHide(String packageName) {
        return !PACKAGES.contains(packageName.replaceFirst("\\..*", ""));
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
        CodeBlock value = last.access().on(value(path.parent()));
        if (last.absence() != Step.Absence.NULL_OR_EMPTY) {
            return CodeBlock.of(missing ? "$L == null" : "$L != null", value);
        }
        return CodeBlock.of(
                missing ? "$1L == null || $1L.isEmpty()" : "$1L != null && $1L.isPresent()", local(last.name(), value));
    }

    /** Declares a local variable, and returns its name. */
    public CodeBlock local(String suggestion, CodeBlock value) {
        // A capital could hide a class.
        boolean plain = !suggestion.isEmpty() && Character.isLowerCase(suggestion.charAt(0));
        String name = names.newName(
                plain ? suggestion : suggestion.isEmpty() ? "value" : suggestion.toLowerCase(Locale.ROOT));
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
        step.presence().ifPresent(has -> leaveIf(CodeBlock.of("!$L.$N()", owner, has), path.dotted() + " is not set"));
        CodeBlock value = step.access().on(owner);
        if (step.absence() == Step.Absence.NEVER) {
            return intoLocal ? local(step.name(), value) : value;
        }
        CodeBlock local = local(step.name(), value);
        leaveIf(CodeBlock.of("$L == null", local), path.dotted() + " is null");
        if (step.absence() == Step.Absence.NULL_OR_EMPTY) {
            leaveIf(CodeBlock.of("$L.isEmpty()", local), path.dotted() + " is empty");
        }
        return local;
    }
}

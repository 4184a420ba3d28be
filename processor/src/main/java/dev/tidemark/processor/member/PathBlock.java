package dev.tidemark.processor.member;

import com.palantir.javapoet.CodeBlock;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A block of a method that walks many paths from its parameter {@code event}. Where {@link PathCode} returns at a missing
 * member, this nests an {@code if}, so that the other paths go on. Paths share the members that they have in common.
 */
public final class PathBlock {
    /** The block in which a member is known to be present, and the variable that holds it. */
    public record Place(PathBlock block, CodeBlock value) {}

    private final LocalVariables names;
    private final Optional<PathBlock> outer;
    private final Map<List<Step.Access>, CodeBlock> variables = new HashMap<>();
    private final CodeBlock.Builder statements = CodeBlock.builder();
    private final Map<CodeBlock, PathBlock> inner = new LinkedHashMap<>();

    /** Starts a method that has these parameters beside {@code event}. */
    public PathBlock(List<String> parameters) {
        this(new LocalVariables(parameters), Optional.empty());
    }

    private PathBlock(LocalVariables names, Optional<PathBlock> outer) {
        this.names = names;
        this.outer = outer;
    }

    /** Adds a statement. All statements of a block come before its inner blocks. */
    public void add(String format, Object... arguments) {
        statements.addStatement(format, arguments);
    }

    /** Declares a boolean that says whether an event is taken for something, and returns its name. */
    public CodeBlock flag(String purpose, CodeBlock condition) {
        String name = names.newName("for" + ClassMembers.capitalized(purpose));
        add("boolean $N = $L", name, condition);
        return CodeBlock.of("$N", name);
    }

    /** Walks a path. Members that have not been read so far are read only if the guard holds. */
    public Place walk(MemberPath path, Optional<CodeBlock> guard) {
        PathBlock block = this;
        Optional<CodeBlock> pending = guard;
        CodeBlock value = CodeBlock.of("event");
        for (int depth = 1; depth <= path.steps().size(); depth++) {
            Step step = path.steps().get(depth - 1);
            MemberPath walked = new MemberPath(path.steps().subList(0, depth));
            if (step.presence().isPresent()) {
                block = block.when(
                        CodeBlock.of("$L.$N()", value, step.presence().get()));
            }
            if (pending.isPresent() && block.find(walked).isEmpty()) {
                block = block.when(pending.get());
                pending = Optional.empty();
            }
            value = block.variable(walked, value);
            if (step.absence() != Step.Absence.NEVER) {
                block = block.when(CodeBlock.of(
                        step.absence() == Step.Absence.NULL ? "$L != null" : "$1L != null && $1L.isPresent()", value));
            }
        }
        return new Place(pending.map(block::when).orElse(block), value);
    }

    /** Reads the member of the event that a path starts with, so that it is {@link #known}. */
    public void readFirstStep(MemberPath path) {
        Step first = path.steps().get(0);
        if (first.presence().isEmpty()) {
            variable(new MemberPath(List.of(first)), CodeBlock.of("event"));
        }
    }

    /** Returns the variables of this block, by the way from the event to their values. */
    public Map<List<Step.Access>, CodeBlock> known() {
        return Map.copyOf(variables);
    }

    /** Returns the statements of this block and of those inside it. */
    public CodeBlock code() {
        CodeBlock.Builder code = statements.build().toBuilder();
        inner.forEach((condition, block) ->
                code.beginControlFlow("if ($L)", condition).add(block.code()).endControlFlow());
        return code.build();
    }

    private PathBlock when(CodeBlock condition) {
        return inner.computeIfAbsent(condition, absent -> new PathBlock(names, Optional.of(this)));
    }

    private Optional<CodeBlock> find(MemberPath path) {
        return Optional.ofNullable(variables.get(path.accesses())).or(() -> outer.flatMap(block -> block.find(path)));
    }

    private CodeBlock variable(MemberPath path, CodeBlock owner) {
        return find(path).orElseGet(() -> {
            String name = names.newName(
                    path.last().name().isEmpty() ? owner + "Value" : path.last().name());
            add("var $N = $L", name, path.last().access().on(owner));
            CodeBlock variable = CodeBlock.of("$N", name);
            variables.put(path.accesses(), variable);
            return variable;
        });
    }
}

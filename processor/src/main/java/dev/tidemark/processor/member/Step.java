package dev.tidemark.processor.member;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import java.util.Optional;

/**
 * One move along a {@link MemberPath}.
 *
 * @param name the member as the user calls it, or "" for a move that only unwraps
 * @param access how Java reads it
 * @param absence how its value can be missing
 * @param presence the method that says whether it is set: protobuf's getters give a default rather than null
 */
public record Step(String name, Access access, Absence absence, Optional<String> presence) {
    /** How a value can be missing. */
    public enum Absence {
        NEVER,
        NULL,
        NULL_OR_EMPTY
    }

    /** How Java reads a member. */
    public sealed interface Access {
        /** Returns the expression that reads the member of {@code owner}. */
        CodeBlock on(CodeBlock owner);
    }

    record Field(String name) implements Access {
        @Override
        public CodeBlock on(CodeBlock owner) {
            return CodeBlock.of("$L.$N", owner, name);
        }
    }

    record Getter(String name) implements Access {
        @Override
        public CodeBlock on(CodeBlock owner) {
            return CodeBlock.of("$L.$N()", owner, name);
        }
    }

    record StaticMethod(ClassName holder, String name) implements Access {
        @Override
        public CodeBlock on(CodeBlock owner) {
            return CodeBlock.of("$T.$N($L)", holder, name, owner);
        }
    }

    /** Returns the move out of an {@code Optional} or a box that is known to hold something. */
    public static Step unwrap(String method) {
        return new Step("", new Getter(method), Absence.NEVER, Optional.empty());
    }

    Step withAbsence(Absence newAbsence) {
        return new Step(name, access, newAbsence, presence);
    }
}

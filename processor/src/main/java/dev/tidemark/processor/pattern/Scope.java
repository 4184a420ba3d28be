package dev.tidemark.processor.pattern;

import com.palantir.javapoet.CodeBlock;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What is known at a point of a generated parser: where it stands in the text, and which variables hold the fields. */
final class Scope {
    /**
     * A field's variable.
     *
     * @param certain whether it has a value on every path, and is never {@code ABSENT}
     * @param owner the scope that declared it, and that alone may change it
     */
    record Variable(String name, boolean certain, Scope owner) {}

    final Map<Field, Variable> fields = new EnumMap<>(Field.class);

    /** The statement that gives up on this scope. */
    final CodeBlock giveUp;

    /** The position is this variable, if there is one, plus a constant. */
    private @Nullable String cursor;

    private int ahead;
    private boolean ownsCursor;

    Scope(CodeBlock giveUp) {
        this.giveUp = giveUp;
    }

    /** Returns the scope of a section that starts here. */
    Scope inner(String label) {
        Scope inner = new Scope(CodeBlock.of("break $L", label));
        inner.fields.putAll(fields);
        inner.cursor = cursor;
        inner.ahead = ahead;
        return inner;
    }

    /** Returns the index that lies so many characters further on. */
    String position(int further) {
        int constant = ahead + further;
        if (cursor == null) {
            return Integer.toString(constant);
        }
        return constant == 0 ? cursor : cursor + " + " + constant;
    }

    void advance(int characters) {
        ahead += characters;
    }

    /** Writes the statement that puts an index into this scope's own cursor, and returns the cursor's name. */
    String moveTo(CodeBlock index, CodeBlock.Builder code, LocalNames names) {
        if (cursor == null || !ownsCursor) {
            cursor = names.fresh("at");
            ownsCursor = true;
            code.addStatement("int $L = $L", cursor, index);
        } else if (ahead > 0 && index.toString().equals(position(0))) {
            code.addStatement("$L += $L", cursor, ahead);
        } else if (!index.toString().equals(cursor)) {
            code.addStatement("$L = $L", cursor, index);
        }
        ahead = 0;
        return cursor;
    }

    /** Returns the field's variable, or {@code ABSENT}. */
    CodeBlock valueOf(Field field) {
        Variable variable = fields.get(field);
        return variable == null ? Spi.ABSENT : CodeBlock.of("$L", variable.name());
    }
}

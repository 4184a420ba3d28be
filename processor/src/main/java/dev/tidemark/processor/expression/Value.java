package dev.tidemark.processor.expression;

import com.palantir.javapoet.CodeBlock;
import dev.tidemark.processor.member.Members;
import dev.tidemark.processor.member.Reached;
import dev.tidemark.processor.member.Step;
import dev.tidemark.processor.member.TypeFacts;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;

/**
 * An operand while it is being checked.
 *
 * @param shown names it in a message, such as {@code seq (long)}
 * @param enumType the class of an {@link Category#ENUM}
 */
record Value(Condition.Operand operand, Category category, String shown, Optional<TypeElement> enumType) {
    private static final Map<String, String> BOXES = Map.of(
            "java.lang.Boolean", "boolean",
            "java.lang.Byte", "byte",
            "java.lang.Short", "short",
            "java.lang.Integer", "int",
            "java.lang.Long", "long",
            "java.lang.Float", "float",
            "java.lang.Double", "double",
            "java.lang.Character", "char");

    enum Category {
        BOOLEAN,
        WHOLE,
        FLOAT,
        DOUBLE,
        CHAR,
        STRING,
        CHAR_SEQUENCE,
        /** A {@code Utf8}, or a {@code CharSequence} of an Avro record, which is one as a rule. */
        AVRO_TEXT,
        ENUM,
        OTHER;

        boolean isNumber() {
            return this == WHOLE || this == FLOAT || this == DOUBLE;
        }

        boolean isText() {
            return this == STRING || this == CHAR_SEQUENCE || this == AVRO_TEXT;
        }
    }

    static Value constant(Category category, CodeBlock code, String shown) {
        return new Value(new Condition.Constant(code), category, shown, Optional.empty());
    }

    static Value of(Reached member, Members members) {
        List<String> names = TypeFacts.names(member.type());
        String name = names.isEmpty() ? "" : names.get(0);
        String primitive = BOXES.get(name);
        Optional<TypeElement> enumType =
                TypeFacts.classOf(member.type()).filter(type -> type.getKind() == ElementKind.ENUM);
        Category category = switch (primitive == null ? name : primitive) {
            case "boolean" -> Category.BOOLEAN;
            case "byte", "short", "int", "long" -> Category.WHOLE;
            case "float" -> Category.FLOAT;
            case "double" -> Category.DOUBLE;
            case "char" -> Category.CHAR;
            case "java.lang.String" -> Category.STRING;
            case "org.apache.avro.util.Utf8" -> Category.AVRO_TEXT;
            case "java.lang.CharSequence" -> members.isAvroEvent() ? Category.AVRO_TEXT : Category.CHAR_SEQUENCE;
            default ->
                enumType.isPresent()
                        ? Category.ENUM
                        : names.contains("java.lang.CharSequence") ? Category.CHAR_SEQUENCE : Category.OTHER;
        };
        // Unboxed, because == on two boxes would compare references.
        Condition.Member operand = new Condition.Member(
                primitive == null ? member.path() : member.path().then(Step.unwrap(primitive + "Value")));
        return new Value(
                operand, category, member.path().dotted() + " (" + TypeFacts.shown(member.type()) + ")", enumType);
    }

    boolean isConstant() {
        return operand instanceof Condition.Constant;
    }
}

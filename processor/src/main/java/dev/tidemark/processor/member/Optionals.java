package dev.tidemark.processor.member;

import java.util.Map;
import java.util.Optional;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;

/** Looks through {@code Optional} and its primitive kin, so that an empty one counts as null. */
public final class Optionals {
    private static final String OPTIONAL = "java.util.Optional";
    private static final Map<String, TypeKind> PRIMITIVE = Map.of(
            "java.util.OptionalLong", TypeKind.LONG,
            "java.util.OptionalInt", TypeKind.INT,
            "java.util.OptionalDouble", TypeKind.DOUBLE);

    private Optionals() {}

    static Step.Absence absence(TypeMirror type) {
        if (type.getKind().isPrimitive()) {
            return Step.Absence.NEVER;
        }
        String name = nameOf(type);
        return name.equals(OPTIONAL) || PRIMITIVE.containsKey(name) ? Step.Absence.NULL_OR_EMPTY : Step.Absence.NULL;
    }

    static Reached unwrap(Reached value, Types types) {
        if (value.path().steps().isEmpty() || value.path().last().absence() != Step.Absence.NULL_OR_EMPTY) {
            return value;
        }
        return contents(value.type(), types)
                .map(inside -> {
                    String getter = inside.getKind().isPrimitive()
                            ? "getAs" + ClassMembers.capitalized(TypeFacts.shown(inside))
                            : "get";
                    return new Reached(value.path().then(Step.unwrap(getter)), inside);
                })
                .orElse(value);
    }

    /** Returns the type inside an optional, unless this is none or a raw one. */
    public static Optional<TypeMirror> contents(TypeMirror type, Types types) {
        TypeKind primitive = PRIMITIVE.get(nameOf(type));
        if (primitive != null) {
            return Optional.of(types.getPrimitiveType(primitive));
        }
        return nameOf(type).equals(OPTIONAL)
                ? TypeFacts.bounds(type).get(0).getTypeArguments().stream()
                        .map(TypeMirror.class::cast)
                        .findFirst()
                : Optional.empty();
    }

    private static String nameOf(TypeMirror type) {
        return TypeFacts.classOf(type)
                .map(element -> element.getQualifiedName().toString())
                .orElse("");
    }
}

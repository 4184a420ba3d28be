package dev.tidemark.processor.member;

import java.util.List;
import java.util.Map;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;

/** Looks through {@code Optional} and its primitive kin, so that an empty one counts as null. */
final class Optionals {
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
        TypeKind primitive = PRIMITIVE.get(nameOf(value.type()));
        if (primitive != null) {
            TypeMirror inside = types.getPrimitiveType(primitive);
            Step get = Step.unwrap("getAs" + ClassMembers.capitalized(TypeFacts.shown(inside)));
            return new Reached(value.path().then(get), inside);
        }
        List<? extends TypeMirror> arguments =
                TypeFacts.bounds(value.type()).get(0).getTypeArguments();
        return arguments.isEmpty() ? value : new Reached(value.path().then(Step.unwrap("get")), arguments.get(0));
    }

    private static String nameOf(TypeMirror type) {
        return TypeFacts.classOf(type)
                .map(element -> element.getQualifiedName().toString())
                .orElse("");
    }
}

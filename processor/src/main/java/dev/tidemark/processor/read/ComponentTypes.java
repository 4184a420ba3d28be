package dev.tidemark.processor.read;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import dev.tidemark.processor.member.Optionals;
import dev.tidemark.processor.member.TypeFacts;
import dev.tidemark.processor.model.Figure;
import dev.tidemark.processor.model.ValueKind;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.type.PrimitiveType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Checks that the type of a summary's component can hold its figure. */
final class ComponentTypes {
    /** Each widens to the next. */
    private static final List<TypeKind> NUMBERS =
            List.of(TypeKind.BYTE, TypeKind.SHORT, TypeKind.INT, TypeKind.LONG, TypeKind.FLOAT, TypeKind.DOUBLE);

    private final Elements elements;
    private final Types types;
    private final ValueTypes values;

    ComponentTypes(ProcessingEnvironment environment, ValueTypes values) {
        this.elements = environment.getElementUtils();
        this.types = environment.getTypeUtils();
        this.values = values;
    }

    Figure.Component describe(TypeMirror declared) {
        TypeMirror inside = inside(declared);
        return new Figure.Component(
                TypeName.get(declared),
                TypeName.get(
                        values.primitiveOf(inside).map(TypeMirror.class::cast).orElse(inside)),
                Optionals.contents(declared, types)
                        .flatMap(contents -> TypeFacts.classOf(declared))
                        .map(ClassName::get));
    }

    boolean holdsString(TypeMirror declared) {
        return holds(inside(declared), named("java.lang.String"));
    }

    /** Returns the cause and the fix, if the component cannot hold the figure. */
    Optional<String> problemWith(Figure figure, TypeMirror declared, Optional<TypeMirror> member) {
        TypeMirror inside = inside(declared);
        List<TypeMirror> results = resultsOf(figure, member);
        TypeMirror natural = results.get(0);
        boolean nullable = figure.canBeEmpty() && !figure.kind().startsAtZero();
        boolean keepsType = List.of(Figure.Kind.MIN, Figure.Kind.MAX, Figure.Kind.FIRST, Figure.Kind.LAST)
                .contains(figure.kind());
        if (keepsType ? !holds(inside, natural) : results.stream().noneMatch(result -> isSame(inside, result))) {
            boolean narrow = rank(inside) >= 0 && rank(natural) >= 0 && !holds(inside, natural);
            return Optional.of(shown(inside) + (narrow ? " is too narrow for " : " cannot hold ")
                    + figure.kind().shown()
                    + member.map(type -> " of " + shown(type)).orElse("") + "; declare the component as "
                    + shown(nullable ? boxed(natural) : natural));
        }
        if (nullable && declared.getKind().isPrimitive()) {
            String cause = figure.where().isPresent()
                    ? "no event of a window passes its where"
                    : figure.input().orElseThrow().path().dotted() + " is missing in all events of a window";
            return Optional.of(figure.kind().shown() + " is null when " + cause + ", and " + shown(declared)
                    + " cannot hold null; declare the component as " + shown(boxed(declared)));
        }
        return Optional.empty();
    }

    /** Returns the types that the figure can be given as, the natural one first. */
    private List<TypeMirror> resultsOf(Figure figure, Optional<TypeMirror> member) {
        ValueKind value = figure.input().map(Figure.Input::kind).orElse(ValueKind.OTHER);
        TypeMirror whole = types.getPrimitiveType(TypeKind.LONG);
        TypeMirror floating = types.getPrimitiveType(TypeKind.DOUBLE);
        TypeMirror decimal = named("java.math.BigDecimal");
        return switch (figure.kind()) {
            case COUNT, DISTINCT -> List.of(whole);
            case MEAN, STD_DEV, PERCENTILE -> List.of(floating);
            case SUM ->
                value.isWhole() ? List.of(whole, floating, decimal) : List.of(value.isBig() ? decimal : floating);
            case MIN, MAX, FIRST, LAST ->
                List.of(value == ValueKind.TEXT ? named("java.lang.String") : member.orElseThrow());
        };
    }

    /** As Java's assignment, with boxes as their primitives. An int or a long would lose digits in a float. */
    private boolean holds(TypeMirror component, TypeMirror value) {
        Optional<TypeKind> to = values.primitiveOf(component).map(TypeMirror::getKind);
        Optional<TypeKind> from = values.primitiveOf(value).map(TypeMirror::getKind);
        if (to.isPresent()) {
            boolean lossy = to.get() == TypeKind.FLOAT
                    && from.filter(List.of(TypeKind.INT, TypeKind.LONG)::contains)
                            .isPresent();
            return to.equals(from) || (rank(value) >= 0 && rank(value) < rank(component) && !lossy);
        }
        Stream<? extends TypeMirror> known = value.getKind() == TypeKind.ARRAY
                ? Stream.of(value)
                : Stream.concat(TypeFacts.bounds(boxed(value)).stream(), Stream.of(named("java.lang.Object")));
        return known.anyMatch(type -> types.isAssignable(type, component));
    }

    private boolean isSame(TypeMirror one, TypeMirror other) {
        return TypeFacts.names(boxed(one)).equals(TypeFacts.names(boxed(other)));
    }

    private int rank(TypeMirror type) {
        return values.primitiveOf(type)
                .map(primitive -> NUMBERS.indexOf(primitive.getKind()))
                .orElse(-1);
    }

    /** Returns what an optional holds, or the type itself. */
    private TypeMirror inside(TypeMirror declared) {
        TypeMirror inside = Optionals.contents(declared, types).orElse(declared);
        return inside.getKind() == TypeKind.WILDCARD
                ? TypeFacts.bounds(inside).stream()
                        .<TypeMirror>map(bound -> bound)
                        .findFirst()
                        .orElse(named("java.lang.Object"))
                : inside;
    }

    private TypeMirror boxed(TypeMirror type) {
        return type.getKind().isPrimitive()
                ? types.boxedClass((PrimitiveType) type).asType()
                : type;
    }

    private TypeMirror named(String name) {
        return elements.getTypeElement(name).asType();
    }

    /** Names a type with its arguments, since they may be all that is wrong. */
    private static String shown(TypeMirror type) {
        return type.getKind() == TypeKind.DECLARED
                ? TypeName.get(type).toString().replaceAll("\\b(\\p{Ll}\\w*\\.)+", "")
                : TypeFacts.shown(type);
    }
}

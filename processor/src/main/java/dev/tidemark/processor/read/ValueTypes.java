package dev.tidemark.processor.read;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeVariableName;
import com.palantir.javapoet.WildcardTypeName;
import dev.tidemark.processor.member.Reached;
import dev.tidemark.processor.member.TypeFacts;
import dev.tidemark.processor.member.Visibility;
import dev.tidemark.processor.model.Figure;
import dev.tidemark.processor.model.ValueKind;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.PrimitiveType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Types;

/** What a summary needs to know about the types of the members that it takes. */
final class ValueTypes {
    private static final String COMPARABLE = "java.lang.Comparable";

    private final ProcessingEnvironment environment;
    private final Types types;
    private final Visibility visibility;

    ValueTypes(ProcessingEnvironment environment, Visibility visibility) {
        this.environment = environment;
        this.types = environment.getTypeUtils();
        this.visibility = visibility;
    }

    /** {@code textWillDo} says whether any other {@code CharSequence} may be kept as a {@code String}. */
    Figure.Input input(Reached member, boolean textWillDo) {
        Optional<PrimitiveType> primitive = primitiveOf(member.type());
        if (primitive.isPresent()) {
            ValueKind kind = switch (primitive.get().getKind()) {
                case BOOLEAN -> ValueKind.BOOLEAN;
                case CHAR -> ValueKind.CHAR;
                case LONG -> ValueKind.LONG;
                case FLOAT, DOUBLE -> ValueKind.FLOATING;
                default -> ValueKind.INT;
            };
            return new Figure.Input(member.path(), kind, TypeName.get(primitive.get()));
        }
        List<String> names = TypeFacts.names(member.type());
        if (textWillDo && names.contains("java.lang.CharSequence") && !names.contains("java.lang.String")) {
            return new Figure.Input(member.path(), ValueKind.TEXT, ClassName.get(String.class));
        }
        if (textWillDo && !names.contains("java.lang.String") && admitsString(member.type())) {
            return new Figure.Input(member.path(), ValueKind.MAYBE_TEXT, nameable(member.type()));
        }
        ValueKind kind = names.contains("java.math.BigDecimal")
                ? ValueKind.BIG_DECIMAL
                : names.contains("java.math.BigInteger")
                        ? ValueKind.BIG_INTEGER
                        : names.contains("java.lang.Number") ? ValueKind.NUMBER : ValueKind.OTHER;
        return new Figure.Input(member.path(), kind, nameable(member.type()));
    }

    private boolean admitsString(TypeMirror type) {
        TypeMirror string =
                environment.getElementUtils().getTypeElement("java.lang.String").asType();
        return type.getKind() != TypeKind.ARRAY
                && TypeFacts.bounds(type).stream().allMatch(bound -> types.isAssignable(string, bound));
    }

    /** Returns a primitive itself, or the one in a box. */
    Optional<PrimitiveType> primitiveOf(TypeMirror type) {
        List<String> names = TypeFacts.names(type);
        return Stream.of(TypeKind.values())
                .filter(TypeKind::isPrimitive)
                .map(types::getPrimitiveType)
                .filter(primitive -> primitive.getKind() == type.getKind()
                        || names.contains(
                                types.boxedClass(primitive).getQualifiedName().toString()))
                .findFirst();
    }

    /** Returns whether two values of the type can be compared with each other. */
    boolean hasOrder(TypeMirror type) {
        ExecutableElement compareTo = ElementFilter.methodsIn(
                        environment.getElementUtils().getTypeElement(COMPARABLE).getEnclosedElements())
                .get(0);
        return type.getKind().isPrimitive()
                || TypeFacts.bounds(type).stream()
                        .filter(bound -> TypeFacts.names(bound).contains(COMPARABLE))
                        .map(bound -> ((ExecutableType) types.asMemberOf(bound, compareTo))
                                .getParameterTypes()
                                .get(0))
                        .anyMatch(other -> TypeFacts.shown(other).equals("Object")
                                || TypeFacts.hierarchy(type)
                                        .containsAll(TypeFacts.hierarchy(other).stream()
                                                .filter(found -> !found.getQualifiedName()
                                                        .contentEquals("java.lang.Object"))
                                                .toList()));
    }

    /** Returns whether this is a concrete class that compares by identity. Lombok may add the method later. */
    static boolean lacksEquals(TypeMirror type) {
        List<TypeElement> classes = TypeFacts.hierarchy(type).stream()
                .filter(found ->
                        found.getKind().isClass() && found.getSuperclass().getKind() != TypeKind.NONE)
                .toList();
        return !classes.isEmpty()
                && classes.get(0).getKind() == ElementKind.CLASS
                && !classes.get(0).getModifiers().contains(Modifier.ABSTRACT)
                && !classes.get(0).getQualifiedName().contentEquals("java.lang.Class")
                && classes.stream()
                        .flatMap(found -> TypeFacts.annotationNames(found).stream())
                        .noneMatch(name -> name.startsWith("lombok."))
                && classes.stream()
                        .flatMap(found -> found.getEnclosedElements().stream())
                        .map(Element::getSimpleName)
                        .noneMatch("equals"::contentEquals);
    }

    /** Returns the type, or the nearest one without type variables and hidden classes. */
    private TypeName nameable(TypeMirror type) {
        Optional<? extends TypeMirror> known = type.getKind() == TypeKind.ARRAY
                ? Optional.of(type)
                : TypeFacts.bounds(type).stream().findFirst();
        return known.stream()
                .flatMap(found -> Stream.of(found, types.erasure(found)))
                .filter(found -> visibility.hiddenIn(found).isEmpty())
                .map(TypeName::get)
                .filter(name -> !hasVariable(name))
                .findFirst()
                .orElse(ClassName.OBJECT);
    }

    private static boolean hasVariable(TypeName name) {
        if (name instanceof ParameterizedTypeName generic) {
            return generic.typeArguments().stream().anyMatch(ValueTypes::hasVariable);
        }
        if (name instanceof WildcardTypeName wildcard) {
            return Stream.concat(wildcard.upperBounds().stream(), wildcard.lowerBounds().stream())
                    .anyMatch(ValueTypes::hasVariable);
        }
        return name instanceof ArrayTypeName array
                ? hasVariable(array.componentType())
                : name instanceof TypeVariableName;
    }
}

package dev.tidemark.processor.member;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Types;

/** The static methods, of the annotated class and its superclasses, that take the event. */
record HolderMethods(Types types, TypeElement annotated, TypeMirror event) {
    /** Returns the overload that Java would call. */
    Optional<ExecutableElement> named(String name) throws BadMember {
        List<ExecutableElement> overloads = all().filter(
                        method -> method.getSimpleName().contentEquals(name))
                .toList();
        Optional<ExecutableElement> best = overloads.stream()
                .filter(one -> overloads.stream()
                        .allMatch(other ->
                                types.isSubtype(types.erasure(parameter(one)), types.erasure(parameter(other)))))
                .findFirst();
        if (best.isEmpty() && !overloads.isEmpty()) {
            throw new BadMember("several methods called " + name + " take the event; rename all but one");
        }
        return best;
    }

    List<String> names() {
        return all().map(method -> method.getSimpleName().toString()).toList();
    }

    private Stream<ExecutableElement> all() {
        return TypeFacts.hierarchy(annotated.asType()).stream()
                .filter(type -> type.equals(annotated) || type.getKind().isClass())
                .flatMap(type -> ElementFilter.methodsIn(type.getEnclosedElements()).stream())
                .filter(method -> method.getModifiers().contains(Modifier.STATIC)
                        && method.getReturnType().getKind() != TypeKind.VOID
                        && method.getParameters().size() == 1)
                .filter(method -> method.getTypeParameters().isEmpty()
                        ? types.isAssignable(event, parameter(method))
                        : fits(event, parameter(method)));
    }

    /** Stands in for type inference, which processors cannot ask for: each type argument must meet its erased bounds. */
    private boolean fits(TypeMirror given, TypeMirror wanted) {
        if (wanted.getKind() == TypeKind.TYPEVAR || wanted.getKind() == TypeKind.WILDCARD) {
            return TypeFacts.bounds(wanted).stream().allMatch(bound -> isErasedSubtype(given, bound));
        }
        if (!isErasedSubtype(given, wanted)) {
            return false;
        }
        if (wanted.getKind() != TypeKind.DECLARED) {
            return true;
        }
        List<? extends TypeMirror> arguments = ((DeclaredType) wanted).getTypeArguments();
        return TypeFacts.bounds(given).stream()
                .flatMap(this::withSupertypes)
                .filter(type -> type.asElement().equals(((DeclaredType) wanted).asElement()))
                .map(DeclaredType::getTypeArguments)
                .allMatch(found -> IntStream.range(0, Math.min(found.size(), arguments.size()))
                        .allMatch(i -> fitsArgument(found.get(i), arguments.get(i))));
    }

    private boolean fitsArgument(TypeMirror given, TypeMirror wanted) {
        return fits(given, wanted)
                && (wanted.getKind() != TypeKind.DECLARED
                        || (given.getKind() == TypeKind.DECLARED
                                && types.isSameType(types.erasure(given), types.erasure(wanted))));
    }

    private boolean isErasedSubtype(TypeMirror given, TypeMirror wanted) {
        return given instanceof WildcardType
                ? TypeFacts.shown(wanted).equals("Object")
                        || TypeFacts.bounds(given).stream().anyMatch(bound -> isErasedSubtype(bound, wanted))
                : types.isAssignable(given, types.erasure(wanted));
    }

    private Stream<DeclaredType> withSupertypes(DeclaredType type) {
        return Stream.concat(
                Stream.of(type),
                types.directSupertypes(type).stream()
                        .flatMap(parent -> TypeFacts.bounds(parent).stream())
                        .flatMap(this::withSupertypes));
    }

    private static TypeMirror parameter(ExecutableElement method) {
        return method.getParameters().get(0).asType();
    }
}

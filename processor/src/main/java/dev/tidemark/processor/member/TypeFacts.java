package dev.tidemark.processor.member;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.IntersectionType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.type.WildcardType;

/**
 * Questions about types. Names come from elements, never from {@code TypeMirror.toString()}, which shows type-use
 * annotations and differs between compilers.
 */
public final class TypeFacts {
    private TypeFacts() {}

    /**
     * Returns the classes and interfaces that a value of this type is known to be: the type itself, or its bounds.
     *
     * @throws NotReady if one of them does not exist yet
     */
    public static List<DeclaredType> bounds(TypeMirror type) {
        return switch (type.getKind()) {
            case ERROR -> throw new NotReady(type.toString());
            // The Eclipse compiler gives an intersection the kind DECLARED.
            case DECLARED, INTERSECTION ->
                type instanceof IntersectionType both
                        ? both.getBounds().stream()
                                .flatMap(bound -> bounds(bound).stream())
                                .toList()
                        : List.of((DeclaredType) type);
            case TYPEVAR -> bounds(((TypeVariable) type).getUpperBound());
            case WILDCARD -> {
                TypeMirror bound = ((WildcardType) type).getExtendsBound();
                yield bound == null ? List.of() : bounds(bound);
            }
            default -> List.of();
        };
    }

    /** Returns the type's class, then its superclasses, then its interfaces, nearest first. */
    public static List<TypeElement> hierarchy(TypeMirror type) {
        List<TypeElement> found = new ArrayList<>();
        for (DeclaredType bound : bounds(type)) {
            for (TypeMirror at = bound;
                    at.getKind() != TypeKind.NONE;
                    at = element(at).getSuperclass()) {
                found.add(element(at));
            }
        }
        Set<TypeElement> all = new LinkedHashSet<>(found);
        for (int i = 0; i < found.size(); i++) {
            for (TypeMirror implemented : found.get(i).getInterfaces()) {
                if (all.add(element(implemented))) {
                    found.add(element(implemented));
                }
            }
        }
        return List.copyOf(all);
    }

    /** Returns the name of a primitive, or the qualified names of the {@link #hierarchy}. */
    public static List<String> names(TypeMirror type) {
        return type.getKind().isPrimitive()
                ? List.of(shown(type))
                : hierarchy(type).stream()
                        .map(element -> element.getQualifiedName().toString())
                        .toList();
    }

    /** Names a type in a message. */
    public static String shown(TypeMirror type) {
        if (type.getKind().isPrimitive() || type.getKind() == TypeKind.VOID) {
            return type.getKind().name().toLowerCase(Locale.ROOT);
        }
        if (type.getKind() == TypeKind.ARRAY) {
            return shown(((ArrayType) type).getComponentType()) + "[]";
        }
        return classOf(type).map(element -> element.getSimpleName().toString()).orElse("Object");
    }

    /** Returns the class of a type or of its first bound. */
    public static Optional<TypeElement> classOf(TypeMirror type) {
        return bounds(type).stream().findFirst().map(TypeFacts::element);
    }

    /** Returns the qualified name of each annotation on an element. */
    public static List<String> annotationNames(Element element) {
        return element.getAnnotationMirrors().stream()
                .map(mirror -> ((TypeElement) mirror.getAnnotationType().asElement())
                        .getQualifiedName()
                        .toString())
                .toList();
    }

    private static TypeElement element(TypeMirror type) {
        if (type.getKind() == TypeKind.ERROR) {
            throw new NotReady(type.toString());
        }
        return (TypeElement) ((DeclaredType) type).asElement();
    }
}

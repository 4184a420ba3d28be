package dev.tidemark.processor.read;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeVariableName;
import dev.tidemark.processor.member.Visibility;
import dev.tidemark.processor.model.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.PrimitiveType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** The type of the events that a policy is for: the annotated class, or the parameter of a holder's method. */
record EventType(TypeElement annotated, TypeMirror mirror, List<TypeParameterElement> variables) {
    static EventType of(TypeElement annotated, Optional<Element> timeMember, Types types) {
        if (timeMember.isPresent()
                && timeMember.get() instanceof ExecutableElement method
                && TimeMembers.isStatic(method)) {
            TypeMirror taken = method.getParameters().get(0).asType();
            TypeMirror owner =
                    Objects.requireNonNull(method.getEnclosingElement()).asType();
            // A superclass's method that takes that superclass serves the subclass too.
            if (!types.isSameType(owner, annotated.asType()) && types.isSameType(owner, taken)) {
                return of(annotated, Optional.empty(), types);
            }
            TypeMirror event = taken.getKind().isPrimitive()
                    ? types.boxedClass((PrimitiveType) taken).asType()
                    : taken;
            return new EventType(annotated, event, List.copyOf(method.getTypeParameters()));
        }
        List<TypeParameterElement> variables = new ArrayList<>();
        for (TypeMirror at = annotated.asType();
                at.getKind() == TypeKind.DECLARED;
                at = ((DeclaredType) at).getEnclosingType()) {
            TypeElement type = (TypeElement) ((DeclaredType) at).asElement();
            variables.addAll(0, type.getTypeParameters());
            if (TimeMembers.isStatic(type)) {
                break;
            }
        }
        return new EventType(annotated, annotated.asType(), List.copyOf(variables));
    }

    /** Reports what keeps generated code from naming this type. */
    void check(Visibility visibility, Report report) {
        Stream.concat(Stream.of(annotated.asType()), named())
                .flatMap(type -> visibility.hiddenIn(type).stream())
                .distinct()
                .forEach(
                        hidden -> report.error(
                                "generated code cannot name " + hidden.getSimpleName()
                                        + ", because it or a class around it is private or out of reach; make it package-private or public"));
        if (variables.stream()
                        .map(variable -> variable.getSimpleName().toString())
                        .distinct()
                        .count()
                < variables.size()) {
            report.error("a type variable hides one of the class around it; rename it, or make the class static");
        }
    }

    Target target(Elements elements) {
        List<String> suppressions = new ArrayList<>(List.of("deprecation", "removal"));
        if (!TypeKey.of(annotated, elements).module().isEmpty()) {
            suppressions.add("exports");
        }
        if (named().anyMatch(EventType::hasRawType)) {
            suppressions.addAll(List.of("rawtypes", "unchecked"));
        }
        return new Target(
                ClassName.get(annotated),
                TypeName.get(mirror),
                variables.stream().map(TypeVariableName::get).toList(),
                isPublic(annotated),
                List.copyOf(suppressions));
    }

    private Stream<TypeMirror> named() {
        return Stream.concat(Stream.of(mirror), variables.stream().flatMap(variable -> variable.getBounds().stream()));
    }

    private static boolean hasRawType(TypeMirror type) {
        return switch (type.getKind()) {
            case ARRAY -> hasRawType(((ArrayType) type).getComponentType());
            case WILDCARD ->
                Stream.of(((WildcardType) type).getExtendsBound(), ((WildcardType) type).getSuperBound())
                        .anyMatch(bound -> bound != null && hasRawType(bound));
            case DECLARED -> {
                List<? extends TypeMirror> arguments = ((DeclaredType) type).getTypeArguments();
                TypeElement element = (TypeElement) ((DeclaredType) type).asElement();
                yield arguments.size() < element.getTypeParameters().size()
                        || arguments.stream().anyMatch(EventType::hasRawType);
            }
            default -> false;
        };
    }

    private static boolean isPublic(TypeElement type) {
        return type.getModifiers().contains(Modifier.PUBLIC)
                && (!(type.getEnclosingElement() instanceof TypeElement outer) || isPublic(outer));
    }
}

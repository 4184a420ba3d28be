package dev.tidemark.processor.member;

import dev.tidemark.processor.time.NearestName;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;

/** The instance fields and getters of one type, inherited ones included, by the names that users write. */
final class ClassMembers {
    private static final int LISTED = 12;

    private final Types types;
    private final Visibility visibility;
    private final TypeMirror owner;
    private final List<TypeElement> hierarchy;
    private final List<Element> members = new ArrayList<>();

    ClassMembers(Types types, Visibility visibility, TypeMirror owner) {
        this.types = types;
        this.visibility = visibility;
        this.owner = owner;
        this.hierarchy = TypeFacts.hierarchy(owner);
        for (TypeElement type : hierarchy) {
            if (!type.getQualifiedName().contentEquals("java.lang.Object")) {
                type.getEnclosedElements().stream()
                        .filter(ClassMembers::isReadable)
                        .forEach(members::add);
            }
        }
    }

    private static boolean isReadable(Element member) {
        return !member.getModifiers().contains(Modifier.STATIC)
                && (member.getKind() == ElementKind.FIELD
                        || (member.getKind() == ElementKind.METHOD
                                && member instanceof ExecutableElement method
                                && method.getParameters().isEmpty()
                                && method.getReturnType().getKind() != TypeKind.VOID));
    }

    /** Returns what {@code x} may stand for, best first: {@code x()}, {@code getX()}, {@code isX()}, the field. */
    List<Element> candidates(String name) {
        String suffix = capitalized(name);
        // Bean tools call the getter of "eTime" getETime or geteTime. Avro calls that of "event_time" getEventTime.
        Stream<String> getters = Stream.of(name, "get" + suffix, "get" + name, "get" + camelCase(name), "is" + suffix);
        return Stream.concat(getters.flatMap(getter -> method(getter).stream()), field(name).stream())
                .toList();
    }

    /** Returns the boolean method {@code hasX()} for {@code x}. */
    Optional<Element> has(String name) {
        return method("has" + camelCase(name))
                .filter(method -> isVisible(method) && typeOf(method).getKind() == TypeKind.BOOLEAN);
    }

    /** Returns the declaration with the narrowest result, which is the one that a call resolves to. */
    Optional<Element> method(String name) {
        return named(name, ElementKind.METHOD)
                .reduce((best, other) -> isNarrower(typeOf(other), typeOf(best)) && isVisible(other) ? other : best);
    }

    Optional<Element> field(String name) {
        return named(name, ElementKind.FIELD).findFirst();
    }

    boolean isVisible(Element member) {
        return visibility.reaches(member, hierarchy);
    }

    /** Returns the member's type with the owner's type arguments filled in. */
    TypeMirror typeOf(Element member) {
        TypeMirror declared = member instanceof ExecutableElement method ? method.getReturnType() : member.asType();
        if (declared.getKind().isPrimitive() || declared.getKind() == TypeKind.ERROR) {
            return declared;
        }
        for (DeclaredType bound : TypeFacts.bounds(owner)) {
            if (TypeFacts.hierarchy(bound).contains(member.getEnclosingElement())) {
                TypeMirror seen = types.asMemberOf(bound, member);
                TypeMirror type = member instanceof ExecutableElement ? ((ExecutableType) seen).getReturnType() : seen;
                // "?" says less than the bound of the type variable that it stands for.
                return type.getKind() == TypeKind.WILDCARD
                                && TypeFacts.bounds(type).isEmpty()
                        ? declared
                        : type;
            }
        }
        return declared;
    }

    boolean isProtobufMessage() {
        return TypeFacts.names(owner).contains("com.google.protobuf.MessageLiteOrBuilder");
    }

    boolean usesLombok() {
        return Stream.concat(hierarchy.stream(), members.stream())
                .flatMap(element -> TypeFacts.annotationNames(element).stream())
                .anyMatch(name -> name.startsWith("lombok."));
    }

    /** Says that there is no such member, and what there is. */
    BadMember missing(String name, Collection<String> others) {
        Set<String> names = new TreeSet<>(others);
        members.stream().filter(this::isVisible).map(ClassMembers::propertyName).forEach(names::add);
        names.removeAll(List.of("hashCode", "toString"));
        String listed =
                String.join(", ", names.stream().limit(LISTED).toList()) + (names.size() > LISTED ? ", ..." : "");
        String cause = TypeFacts.shown(owner) + " has no member \"" + name + "\"";
        if (KeyedTypes.contains(owner) && NearestName.of(name, others).isEmpty()) {
            return new BadMember(cause + "; " + KeyedTypes.USE_A_HOLDER);
        }
        return new BadMember(cause
                + NearestName.of(name, names)
                        .map(nearest -> "; did you mean \"" + nearest + "\"?")
                        .orElse(names.isEmpty() ? "" : "; it has " + listed));
    }

    /** Returns {@code x} for {@code getX()}, and otherwise the member's own name. */
    static String propertyName(Element member) {
        String name = member.getSimpleName().toString();
        return member.getKind() == ElementKind.METHOD && name.matches("get\\p{Lu}.*")
                ? Character.toLowerCase(name.charAt(3)) + name.substring(4)
                : name;
    }

    static String capitalized(String name) {
        return name.isEmpty() ? name : Character.toUpperCase(name.charAt(0)) + name.substring(1);
    }

    private static String camelCase(String name) {
        return Stream.of(name.split("_")).map(ClassMembers::capitalized).reduce("", String::concat);
    }

    private boolean isNarrower(TypeMirror one, TypeMirror other) {
        return types.isSubtype(types.erasure(one), types.erasure(other))
                && !types.isSameType(types.erasure(one), types.erasure(other));
    }

    private Stream<Element> named(String name, ElementKind kind) {
        return members.stream()
                .filter(member ->
                        member.getKind() == kind && member.getSimpleName().contentEquals(name));
    }
}

package dev.tidemark.processor.read;

import dev.tidemark.processor.member.KotlinClasses;
import dev.tidemark.processor.member.TypeFacts;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.util.ElementFilter;

/** Finds the one member of a class, its own or inherited, that has {@code @EventTime}. */
final class TimeMembers {
    private TimeMembers() {}

    static Optional<Attributes> find(TypeElement type, Compilation compilation, Report report) {
        List<Attributes> all = new ArrayList<>();
        for (TypeElement owner : TypeFacts.hierarchy(type.asType())) {
            // The static methods of an interface are not inherited.
            declaredIn(owner).stream()
                    .filter(time -> owner.equals(type) || owner.getKind().isClass() || !isStatic(time.element()))
                    .forEach(all::add);
        }
        all.forEach(time -> compilation.usesTimeOf(ownerOf(time)));
        List<Attributes> found = new ArrayList<>();
        for (Attributes time : all) {
            if (all.stream().noneMatch(other -> overrides(other, time))
                    && found.stream().noneMatch(other -> repeats(time, other))) {
                found.add(time);
            }
        }
        if (found.isEmpty()) {
            report.error("no member has @EventTime; put it on the field, getter or record component that holds the time"
                    + (type.getKind().isInterface()
                            ? ", which this interface must declare for all its classes"
                            : ", or on a static method that takes the event")
                    + (KotlinClasses.contains(type)
                            ? "; in Kotlin, a function needs @JvmStatic, and the getter of a value class @get:JvmName"
                            : ""));
            return Optional.empty();
        }
        for (Attributes extra : found.subList(1, found.size())) {
            report.error(
                    extra,
                    "",
                    "@EventTime is on both " + shown(found.get(0)) + " and " + shown(extra)
                            + "; an event has one time, so remove one of them");
        }
        return Optional.of(found.get(0)).filter(time -> hasUsableShape(time, report));
    }

    /**
     * Returns the annotated members of one class. The annotation of a record component may also show on its field and
     * its accessor. The first stands for all: javac knows the field's place in the source, but not the component's.
     */
    static List<Attributes> declaredIn(TypeElement type) {
        List<Attributes> found = new ArrayList<>();
        Stream.of(
                        ElementFilter.fieldsIn(type.getEnclosedElements()),
                        type.getRecordComponents(),
                        ElementFilter.methodsIn(type.getEnclosedElements()))
                .<Element>flatMap(List::stream)
                .flatMap(member -> Attributes.on(member, Attributes.EVENT_TIME).stream())
                .forEachOrdered(time -> {
                    if (type.getKind() != ElementKind.RECORD
                            || found.stream().noneMatch(other -> repeats(time, other))) {
                        found.add(time);
                    }
                });
        return found;
    }

    private static boolean repeats(Attributes one, Attributes other) {
        return (isSameMember(one, other) || isOwnGetter(one, other))
                && one.written().equals(other.written());
    }

    /** Kotlin's {@code @all:EventTime} puts the annotation on both. */
    static boolean isAlsoOnGetter(Attributes field) {
        return declaredIn(ownerOf(field)).stream().anyMatch(other -> isOwnGetter(other, field));
    }

    private static boolean isOwnGetter(Attributes getter, Attributes field) {
        return ownerOf(getter).equals(ownerOf(field))
                && getter.element() instanceof ExecutableElement method
                && method.getParameters().isEmpty()
                && field.element().getKind().isField()
                && (isGetterOf(method, field.element()) || isSameMember(getter, field));
    }

    private static boolean hasUsableShape(Attributes time, Report report) {
        Element member = time.element();
        String problem = "";
        if (!(member instanceof ExecutableElement method)) {
            problem = isStatic(member)
                    ? "a static field is the same for every event; put @EventTime on an instance member"
                    : "";
        } else if (method.getReturnType().getKind() == TypeKind.VOID) {
            problem = "the method returns nothing; put @EventTime on the getter or the field";
        } else if (isStatic(method) && method.getParameters().size() != 1) {
            problem = "a static @EventTime method must take the event and nothing else";
        } else if (!isStatic(method) && !method.getParameters().isEmpty()) {
            problem = "a getter takes no parameters; remove them, or make the method static if it takes the event";
        }
        if (!problem.isEmpty()) {
            report.error(time, "", problem);
        }
        return problem.isEmpty();
    }

    /** A subtype may say anew how the same member is read. */
    private static boolean overrides(Attributes one, Attributes other) {
        return !ownerOf(one).equals(ownerOf(other))
                && other.element().getKind() == ElementKind.METHOD
                && (isSameMember(one, other) || isGetterOf(other.element(), one.element()))
                && TypeFacts.hierarchy(ownerOf(one).asType()).contains(ownerOf(other));
    }

    private static boolean isGetterOf(Element method, Element field) {
        return field.getKind().isField()
                && method.getSimpleName().toString().equalsIgnoreCase("get" + field.getSimpleName());
    }

    private static boolean isSameMember(Attributes one, Attributes other) {
        return one.element().getSimpleName().contentEquals(other.element().getSimpleName())
                && isStatic(one.element()) == isStatic(other.element())
                && parameters(one.element()).equals(parameters(other.element()))
                && !(one.element().getKind().isField()
                        && other.element().getKind().isField());
    }

    private static List<String> parameters(Element member) {
        return member instanceof ExecutableElement method
                ? method.getParameters().stream()
                        .map(parameter -> parameter.asType().toString())
                        .toList()
                : List.of();
    }

    static boolean isStatic(Element member) {
        return member.getModifiers().contains(Modifier.STATIC);
    }

    static TypeElement ownerOf(Attributes time) {
        return (TypeElement) Objects.requireNonNull(time.element().getEnclosingElement());
    }

    private static String shown(Attributes time) {
        return ownerOf(time).getSimpleName() + "." + time.element().getSimpleName()
                + (time.element().getKind() == ElementKind.METHOD ? "()" : "");
    }
}

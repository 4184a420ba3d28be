package dev.tidemark.processor.member;

import com.palantir.javapoet.ClassName;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;

/** Resolves the names in the paths and expressions of one annotated class. */
public final class Members {
    private static final int LONGEST_PATH = 32;

    private final Types types;
    private final Visibility visibility;
    private final TypeElement annotated;
    private final HolderMethods holder;
    private final Reached event;
    private final boolean firstLook;

    /**
     * Starts at the event.
     *
     * @param annotated the class with the policy, whose static methods count as members of the event
     * @param firstLook whether this is the round in which the class appeared
     */
    public Members(ProcessingEnvironment environment, TypeElement annotated, TypeMirror event, boolean firstLook) {
        this.types = environment.getTypeUtils();
        this.visibility = new Visibility(environment.getElementUtils(), annotated);
        this.annotated = annotated;
        this.holder = new HolderMethods(types, annotated, event);
        this.event = new Reached(new MemberPath(List.of()), event);
        this.firstLook = firstLook;
    }

    /** Splits a path as a user writes it into the names of its members. */
    public static List<String> namesIn(String path) throws BadMember {
        List<String> names = Stream.of(path.split("\\.", -1))
                .map(name -> name.strip().replaceFirst("\\(\\)$", ""))
                .toList();
        if (names.size() > LONGEST_PATH || !names.stream().allMatch(SourceVersion::isIdentifier)) {
            throw new BadMember("this is not a path; write up to " + LONGEST_PATH
                    + " member names with dots between them, as in \"meta.createdAt\"");
        }
        return names;
    }

    /** Returns what generated code can see. */
    public Visibility visibility() {
        return visibility;
    }

    /** Returns whether the event is an Avro record, so that generated code may name Avro's classes. */
    public boolean isAvroEvent() {
        return TypeFacts.names(event.type()).contains("org.apache.avro.generic.IndexedRecord");
    }

    /** Follows names from the event. An {@code Optional} at the end is left as it is. */
    public Reached fromEvent(List<String> names) throws BadMember {
        return follow(event, names);
    }

    /** Follows names from a member, looking inside each {@code Optional} on the way. */
    public Reached follow(Reached start, List<String> names) throws BadMember {
        Reached at = start;
        for (String name : names) {
            at = member(Optionals.unwrap(at, types), name);
        }
        return at;
    }

    /** Returns what is inside an {@code Optional}, or the value itself if it is none. */
    public Reached unwrapped(Reached value) {
        return Optionals.unwrap(value, types);
    }

    /** Reaches the member that has {@code @EventTime}. A method may throw any {@code Exception}. */
    public Reached timeMember(Element member) throws BadMember {
        String name = member.getSimpleName().toString();
        ClassMembers members = new ClassMembers(types, visibility, event.type());
        if (member instanceof ExecutableElement method) {
            boolean isStatic = method.getModifiers().contains(Modifier.STATIC);
            ExecutableElement called =
                    isStatic ? method : (ExecutableElement) members.method(name).orElse(method);
            if (isStatic ? !visibility.allows(called) : !members.isVisible(called)) {
                throw hidden(called);
            }
            checkThrows(called, "java.lang.Exception");
            return isStatic ? staticCall(called) : step(event, members, name, called);
        }
        if (member.getKind() == ElementKind.RECORD_COMPONENT) {
            return instanceMember(event, members, name);
        }
        if (!members.field(name).equals(Optional.of(member))) {
            throw new BadMember("a field of the same name in a subclass hides this one; rename one of them");
        }
        if (!members.isVisible(member)) {
            return instanceMember(event, members, name);
        }
        awaitLombok(members, member);
        return step(event, members, name, member);
    }

    private Reached member(Reached owner, String name) throws BadMember {
        if (owner.path().steps().isEmpty()) {
            Optional<ExecutableElement> method = holder.named(name);
            if (method.isPresent()) {
                return holderMethod(method.get());
            }
        }
        Optional<TypeElement> type = TypeFacts.classOf(owner.type());
        if (type.isPresent() && !visibility.sees(type.get())) {
            throw new BadMember("the class " + type.get().getSimpleName() + " " + Visibility.whyHidden(type.get())
                    + ", so generated code cannot read its \"" + name + "\"; make the class visible");
        }
        return instanceMember(owner, new ClassMembers(types, visibility, owner.type()), name);
    }

    private Reached instanceMember(Reached owner, ClassMembers members, String name) throws BadMember {
        List<Element> candidates = members.candidates(name);
        Optional<Element> found = candidates.stream()
                .filter(members::isVisible)
                .findFirst()
                .or(() -> candidates.isEmpty() ? members.has(name) : Optional.empty());
        if (found.isEmpty()) {
            if (firstLook && members.usesLombok()) {
                throw new NotReady("the getter of " + name);
            }
            List<String> others = owner.path().steps().isEmpty() ? holder.names() : List.of();
            throw candidates.isEmpty() ? members.missing(name, others) : hidden(candidates.get(0));
        }
        awaitLombok(members, found.get());
        if (found.get() instanceof ExecutableElement method) {
            checkThrows(method, "java.lang.RuntimeException");
        }
        return step(owner, members, name, found.get());
    }

    /**
     * Lombok adds getters, and may make fields private, in the round where a class appears, and then forces another
     * round. Waiting for that one is right in either processor order and under any lombok.config.
     */
    private void awaitLombok(ClassMembers members, Element member) {
        if (firstLook
                && member.getKind() == ElementKind.FIELD
                && !member.getModifiers().contains(Modifier.PUBLIC)
                && members.usesLombok()) {
            throw new NotReady("the getter of " + member.getSimpleName());
        }
    }

    private static Reached step(Reached owner, ClassMembers members, String name, Element member) {
        String javaName = member.getSimpleName().toString();
        TypeMirror type = members.typeOf(member);
        Optional<String> presence = javaName.startsWith("get") && members.isProtobufMessage()
                ? members.has(ClassMembers.propertyName(member))
                        .map(has -> has.getSimpleName().toString())
                : Optional.empty();
        Step.Access access = member instanceof ExecutableElement ? new Step.Getter(javaName) : new Step.Field(javaName);
        Step.Absence absence = presence.isPresent() ? Step.Absence.NEVER : Optionals.absence(type);
        return new Reached(owner.path().then(new Step(name, access, absence, presence)), type);
    }

    private Reached holderMethod(ExecutableElement method) throws BadMember {
        if (!visibility.allows(method)) {
            throw hidden(method);
        }
        checkThrows(method, "java.lang.RuntimeException");
        return staticCall(method);
    }

    private Reached staticCall(ExecutableElement method) {
        String name = method.getSimpleName().toString();
        TypeMirror type = method.getReturnType();
        Step.Access access = new Step.StaticMethod(ClassName.get(annotated), name);
        return new Reached(event.path().then(new Step(name, access, Optionals.absence(type), Optional.empty())), type);
    }

    private static void checkThrows(ExecutableElement method, String allowed) throws BadMember {
        for (TypeMirror thrown : method.getThrownTypes()) {
            List<String> names = TypeFacts.names(thrown);
            if (!names.contains(allowed) && !names.contains("java.lang.Error")) {
                throw new BadMember(method.getSimpleName() + "() throws " + TypeFacts.shown(thrown)
                        + ", which generated code cannot pass on; catch it inside the method");
            }
        }
    }

    private static BadMember hidden(Element member) {
        String name = member.getSimpleName().toString();
        if (member.getKind() == ElementKind.FIELD && KotlinClasses.contains(member)) {
            return new BadMember(KotlinClasses.noGetter(name));
        }
        String why = Visibility.whyHidden(member);
        String opened = member.getModifiers().contains(Modifier.PRIVATE) ? "package-private or public" : "public";
        return new BadMember(
                member.getKind() == ElementKind.FIELD
                        ? "the field " + name + " " + why + " and has no getter; add get"
                                + ClassMembers.capitalized(name) + "() or " + name + "(), or make the field " + opened
                        : "the method " + name + "() " + why + "; make it " + opened);
    }
}

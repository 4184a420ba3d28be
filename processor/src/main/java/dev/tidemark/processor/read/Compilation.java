package dev.tidemark.processor.read;

import com.palantir.javapoet.ClassName;
import dev.tidemark.processor.model.Target;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.annotation.processing.Messager;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;

/** What the processor remembers across rounds, by name: the classes being compiled, and the names it has given out. */
public final class Compilation {
    private final Set<String> sources = new HashSet<>();
    private final Map<ClassName, String> generatedFor = new HashMap<>();
    private final Set<TypeKey> withTime = new LinkedHashSet<>();
    private final Set<String> used = new HashSet<>();
    private final Set<String> said = new HashSet<>();
    private int rounds;

    /** Starts with no classes. */
    public Compilation() {}

    /** Notes the top-level classes of a round. */
    public void addSources(Collection<TypeElement> types) {
        rounds++;
        types.forEach(type -> sources.add(type.getQualifiedName().toString()));
    }

    /** Notes a class that has an {@code @EventTime} of its own. */
    public void declaresTime(TypeKey type) {
        // A class of a later round is another processor's, which has copied the annotation.
        if (rounds == 1) {
            withTime.add(type);
        }
    }

    /** Warns of each concrete class whose {@code @EventTime} no policy has read. */
    public void warnOfUnusedTimes(Elements elements, Messager messager) {
        withTime.stream()
                .filter(key -> !used.contains(key.name()))
                .flatMap(key -> key.find(elements).stream())
                .forEach(type -> UnusedTimes.warnOf(type, messager));
    }

    /** Returns true the first time, so that a message about the whole build is given once. */
    boolean isFirstToSay(String message) {
        return said.add(message);
    }

    static boolean isSuppressed(Element element) {
        SuppressWarnings suppressed = element.getAnnotation(SuppressWarnings.class);
        return (suppressed != null && List.of(suppressed.value()).contains("tidemark"))
                || (element.getEnclosingElement() instanceof TypeElement outer && isSuppressed(outer));
    }

    void usesTimeOf(TypeElement type) {
        used.add(type.getQualifiedName().toString());
    }

    /** Returns whether an element is being compiled, so that a message can point at it. */
    boolean hasSourceOf(Element element) {
        return element.getEnclosingElement() instanceof TypeElement outer
                ? hasSourceOf(outer)
                : element instanceof TypeElement type
                        && sources.contains(type.getQualifiedName().toString());
    }

    /**
     * Takes the generated names, or says what has one already. A class file of such a name is no clash: an incremental
     * build has its own earlier output on the class path.
     */
    Optional<String> claimNames(Target target) {
        return claimNames(target, List.of(target.strategy(), target.assigner(), target.generator()));
    }

    Optional<String> claimNames(Target target, List<ClassName> names) {
        for (ClassName name : names) {
            String other = generatedFor.get(name);
            if (other != null) {
                return Optional.of(name.simpleName() + " would be generated for both " + other + " and "
                        + target.shown() + "; rename one of them");
            }
            if (sources.contains(name.canonicalName())) {
                return Optional.of(
                        "the generated class " + name.simpleName() + " would clash with a class of that name;"
                                + " rename it, or leave it out of the sources if an earlier build generated it");
            }
        }
        names.forEach(name -> generatedFor.put(name, target.shown()));
        return Optional.empty();
    }
}

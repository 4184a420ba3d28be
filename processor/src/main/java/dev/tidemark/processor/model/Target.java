package dev.tidemark.processor.model;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeVariableName;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The annotated class, its event, and the names of what is generated for it.
 *
 * @param event the annotated class itself, or what a holder's method takes
 * @param variables the type variables in {@code event}
 * @param isPublic whether other packages can see the annotated class
 * @param suppressions the javac warnings that naming this event could cause
 */
public record Target(
        ClassName annotated,
        TypeName event,
        List<TypeVariableName> variables,
        boolean isPublic,
        List<String> suppressions) {
    /** The member types that the strategy inherits. Inside it they hide any other class of the same name. */
    public static final List<String> INHERITED_NAMES = List.of("Context", "GeneratorFactory", "TimeFunction");

    /** Returns the name of the strategy. */
    public ClassName strategy() {
        return generated("Watermarks");
    }

    /** Returns the name of the assigner. */
    public ClassName assigner() {
        return generated("TimestampAssigner");
    }

    /** Returns the name of the generator. */
    public ClassName generator() {
        return generated("WatermarkGenerator");
    }

    /** Returns the name of a summary's aggregate. */
    public ClassName aggregate() {
        return generated("Aggregate");
    }

    /** Returns a class of this package that the event's type names, and that one of {@link #INHERITED_NAMES} hides. */
    public Optional<String> hiddenInStrategy() {
        String prefix = annotated.packageName().isEmpty() ? "" : annotated.packageName() + ".";
        List<String> named = Stream.concat(
                        Stream.of(event), variables.stream().flatMap(variable -> variable.bounds().stream()))
                .flatMap(type -> Stream.of(type.toString().split("[<>, \\[]")))
                .toList();
        return INHERITED_NAMES.stream()
                .filter(name -> named.stream().anyMatch(type -> (type + ".").startsWith(prefix + name + ".")))
                .findFirst();
    }

    /** Names the annotated class in a message, such as {@code Outer.Click}. */
    public String shown() {
        return String.join(".", annotated.simpleNames());
    }

    private ClassName generated(String suffix) {
        return ClassName.get(annotated.packageName(), String.join("_", annotated.simpleNames()) + suffix);
    }
}

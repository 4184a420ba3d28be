package dev.tidemark.processor.model;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import dev.tidemark.processor.expression.Condition;
import dev.tidemark.processor.member.MemberPath;
import dev.tidemark.processor.member.Step;
import dev.tidemark.processor.pattern.JavaText;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One component of a summary.
 *
 * @param input the member that it takes, which only a count can do without
 * @param percent the {@code at} of a percentile
 */
public record Figure(
        String name,
        Kind kind,
        Optional<Input> input,
        Optional<BigDecimal> percent,
        Optional<Where> where,
        Component component) {
    /** The annotations that a component can have. */
    public enum Kind {
        COUNT("Count"),
        SUM("Sum"),
        MIN("Min"),
        MAX("Max"),
        MEAN("Mean"),
        STD_DEV("StdDev"),
        FIRST("First"),
        LAST("Last"),
        DISTINCT("Distinct"),
        PERCENTILE("Percentile");

        private final String simpleName;

        Kind(String simpleName) {
            this.simpleName = simpleName;
        }

        /** Returns the qualified name of the annotation. */
        public String annotation() {
            return "dev.tidemark.annotations.summary." + simpleName;
        }

        /** Names the annotation in a message. */
        public String shown() {
            return "@" + simpleName;
        }

        /** Returns whether the figure of no values is zero, and not null. */
        public boolean startsAtZero() {
            return this == COUNT || this == SUM || this == DISTINCT;
        }
    }

    /**
     * A member of the event.
     *
     * @param type a type for its values that generated code can name: a primitive for a box, and {@code String} for
     *     {@link ValueKind#TEXT}
     */
    public record Input(MemberPath path, ValueKind kind, TypeName type) {
        /** Returns whether an event can be without it. */
        public boolean canBeMissing() {
            return path.steps().stream()
                    .anyMatch(step -> step.absence() != Step.Absence.NEVER
                            || step.presence().isPresent());
        }
    }

    /** The events to take, as written and as checked. */
    public record Where(String source, Condition condition) {}

    /**
     * The declared type of a component.
     *
     * @param value the type inside any optional, unboxed
     * @param optional the class of that optional
     */
    public record Component(TypeName type, TypeName value, Optional<ClassName> optional) {}

    /** Returns whether a window can have events, but no value for this figure. */
    public boolean canBeEmpty() {
        return where.isPresent() || input.filter(Input::canBeMissing).isPresent();
    }

    /**
     * Returns the line that stored state is compared by, so its wording may never change. It has all that decides the
     * layout of a row. The component's type does not, which lets a job widen a sum that has overflowed and go on.
     */
    public String line() {
        String attributes = Stream.of(
                        input.map(member -> JavaText.quote(member.path().dotted())),
                        percent.map(at -> "at = " + at.toPlainString()),
                        where.map(test -> "where = " + JavaText.quote(test.source())))
                .flatMap(Optional::stream)
                .collect(Collectors.joining(", "));
        return name + ": " + kind.shown() + (attributes.isEmpty() ? "" : "(" + attributes + ")")
                + input.map(member -> " of " + member.type() + (member.canBeMissing() ? " or null" : ""))
                        .orElse("");
    }
}

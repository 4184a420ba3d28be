package dev.tidemark.processor.read;

import dev.tidemark.processor.expression.Conditions;
import dev.tidemark.processor.member.BadMember;
import dev.tidemark.processor.member.Members;
import dev.tidemark.processor.member.Reached;
import dev.tidemark.processor.member.TypeFacts;
import dev.tidemark.processor.member.Visibility;
import dev.tidemark.processor.model.Figure;
import dev.tidemark.processor.model.Figure.Kind;
import dev.tidemark.processor.model.ValueKind;
import dev.tidemark.processor.time.Finding;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeMirror;
import javax.tools.Diagnostic;

/** Reads one component of a summary: its annotation, the member that it takes, and whether it can hold the figure. */
final class FigureReader {
    private static final String VALUE = "value";
    private static final String AT = "at";
    private static final String WHERE = "where";

    private final Members members;
    private final Report report;
    private final ValueTypes values;
    private final ComponentTypes components;

    FigureReader(ProcessingEnvironment environment, Members members, Report report) {
        this.members = members;
        this.report = report;
        this.values = new ValueTypes(environment, members.visibility());
        this.components = new ComponentTypes(environment, values);
    }

    Optional<Figure> read(Element component) {
        List<Kind> kinds = Stream.of(Kind.values())
                .filter(kind -> Attributes.on(component, kind.annotation()).isPresent())
                .toList();
        if (kinds.isEmpty()) {
            report.error(
                    component,
                    "the component has no annotation that says what it holds; add one of "
                            + Stream.of(Kind.values()).map(Kind::shown).collect(Collectors.joining(", "))
                            + foreign(component));
            return Optional.empty();
        }
        Kind kind = kinds.get(kinds.size() - 1);
        Attributes at = Attributes.on(component, kind.annotation()).orElseThrow();
        if (kinds.size() > 1) {
            report.error(
                    at,
                    "",
                    "the component has " + kinds.stream().map(Kind::shown).collect(Collectors.joining(" and "))
                            + ", but holds one figure; give each a component of its own");
            return Optional.empty();
        }
        Optional<Figure.Where> where = at.text(WHERE)
                .flatMap(source -> Conditions.read(
                                source, members, mistake -> report.error(at, WHERE, at.shown(WHERE) + ": " + mistake))
                        .map(condition -> new Figure.Where(source.strip(), condition)));
        Optional<BigDecimal> percent = kind == Kind.PERCENTILE ? percent(at) : Optional.empty();
        Optional<TypeElement> hidden = members.visibility().hiddenIn(component.asType());
        if (hidden.isPresent()) {
            report.error(
                    at,
                    "",
                    "generated code cannot name " + hidden.get().getSimpleName() + ", which "
                            + Visibility.whyHidden(hidden.get()) + "; make it package-private or public");
            return Optional.empty();
        }
        if (kind == Kind.COUNT && at.text(VALUE).isEmpty()) {
            return figure(at, kind, Optional.empty(), percent, where);
        }
        return member(at, kind).flatMap(member -> figure(at, kind, Optional.of(member), percent, where));
    }

    private Optional<BigDecimal> percent(Attributes at) {
        Optional<Double> written = at.number(AT);
        if (written.isEmpty()) {
            report.error(at, "", "@Percentile needs to know which one; add it, such as at = 99");
            return Optional.empty();
        }
        double value = written.get();
        Optional<BigDecimal> percent = written.filter(Double::isFinite)
                .map(finite -> BigDecimal.valueOf(finite).stripTrailingZeros());
        String start = "at = " + percent.map(BigDecimal::toPlainString).orElse(Double.toString(value)) + ": ";
        if (!(value > 0 && value <= 100)) {
            String fix = value == 0 ? "for the lowest value use @Min" : "write 50 for the median, or 99.9";
            report.error(at, AT, start + "a percentile is above 0 and at most 100; " + fix);
            return Optional.empty();
        }
        // Many libraries take 0.5 for the median and 0.99 for the 99th percentile.
        if (value >= 0.5 && value < 1 && !Compilation.isSuppressed(at.element())) {
            String text = start + "at counts from 0 to 100, so this is among the lowest 1 % of the values; write at = "
                    + percent.orElseThrow().movePointRight(2).toPlainString()
                    + ", or add @SuppressWarnings(\"tidemark\") if it is meant";
            report.add(at, new Finding(Diagnostic.Kind.WARNING, AT, -1, text));
        }
        return percent;
    }

    /** Bean validation has a {@code @Min} and a {@code @Max} too. */
    private static String foreign(Element component) {
        return TypeFacts.annotationNames(component).stream()
                .filter(name -> Stream.of(Kind.values())
                        .anyMatch(kind -> name.endsWith(kind.shown().replace('@', '.'))))
                .findFirst()
                .map(name -> ", from dev.tidemark.annotations.summary and not " + name)
                .orElse("");
    }

    private Optional<Reached> member(Attributes at, Kind kind) {
        try {
            return Optional.of(members.unwrapped(
                    members.fromEvent(Members.namesIn(at.text(VALUE).orElse("")))));
        } catch (BadMember e) {
            report.error(at, VALUE, shown(at, kind) + ": " + e.getMessage());
            return Optional.empty();
        }
    }

    private Optional<Figure> figure(
            Attributes at,
            Kind kind,
            Optional<Reached> member,
            Optional<BigDecimal> percent,
            Optional<Figure.Where> where) {
        TypeMirror declared = at.element().asType();
        boolean textWillDo = kind == Kind.DISTINCT || (kind != Kind.COUNT && components.holdsString(declared));
        Optional<Figure.Input> input = member.map(reached -> values.input(reached, textWillDo));
        if (input.isPresent()
                && !suits(at, kind, input.get().kind(), member.orElseThrow().type())) {
            return Optional.empty();
        }
        Figure figure = new Figure(
                at.element().getSimpleName().toString(), kind, input, percent, where, components.describe(declared));
        Optional<String> problem = components.problemWith(figure, declared, member.map(Reached::type));
        problem.ifPresent(text -> report.error(at, "", text));
        return problem.isPresent() ? Optional.empty() : Optional.of(figure);
    }

    private boolean suits(Attributes at, Kind kind, ValueKind value, TypeMirror type) {
        String start = shown(at, kind) + ": " + TypeFacts.shown(type);
        String computed = "name a static method of the record that takes the event and returns ";
        if (List.of(Kind.SUM, Kind.MEAN, Kind.STD_DEV, Kind.PERCENTILE).contains(kind) && !value.isNumber()) {
            String path = at.text(VALUE).orElse("");
            String fix = "name a member that is, or " + computed + "one";
            if (value == ValueKind.BOOLEAN) {
                fix = "count the events with @Count(where = \"" + path + "\")";
            } else if (TypeFacts.names(type).contains("java.time.Duration")) {
                String millis = "\"" + path + ".toMillis\"";
                fix = "take its milliseconds with "
                        + (kind == Kind.PERCENTILE ? "value = " + millis : kind.shown() + "(" + millis + ")");
            }
            report.error(at, VALUE, start + " is not a number; " + fix);
            return false;
        }
        if ((kind == Kind.MIN || kind == Kind.MAX) && value != ValueKind.TEXT && !values.hasOrder(type)) {
            report.error(
                    at,
                    VALUE,
                    start + " has no order, since it is not Comparable with itself; name a member" + " that is, or "
                            + computed + "such a value");
            return false;
        }
        if (kind == Kind.DISTINCT
                && value == ValueKind.OTHER
                && ValueTypes.lacksEquals(type)
                && !Compilation.isSuppressed(at.element())) {
            report.add(
                    at,
                    new Finding(
                            Diagnostic.Kind.WARNING,
                            VALUE,
                            -1,
                            start
                                    + " has no equals method, so each object would count as another value; add one, name a member"
                                    + " inside it, or add @SuppressWarnings(\"tidemark\") if its subclasses have one"));
        }
        return true;
    }

    /** Shows the annotation as it was written: {@code @Sum("size")}. */
    private static String shown(Attributes at, Kind kind) {
        return kind.shown() + "(" + at.shown(VALUE).substring((VALUE + " = ").length()) + ")";
    }
}

package dev.tidemark.processor.read;

import dev.tidemark.processor.member.Members;
import dev.tidemark.processor.member.NotReady;
import dev.tidemark.processor.model.Figure;
import dev.tidemark.processor.model.SummaryModel;
import dev.tidemark.processor.model.Target;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.annotation.processing.Messager;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Types;
import javax.tools.Diagnostic;

/**
 * Reads one record that has a {@code @Summary}. It goes on after a mistake, so that one compile shows them all.
 *
 * @param firstLook whether this is the round in which the record appeared
 */
public record SummaryReader(
        ProcessingEnvironment environment, Compilation compilation, Report report, boolean firstLook) {
    /** The qualified name of {@code @Summary}. */
    public static final String SUMMARY = "dev.tidemark.annotations.summary.Summary";

    /**
     * Returns the model, unless the report has an error.
     *
     * @throws NotReady if the record should be read again in the next round
     */
    public Optional<SummaryModel> read(TypeElement type) {
        Optional<TypeMirror> eventType = hasUsableShape(type) ? eventOf(type) : Optional.empty();
        if (eventType.isEmpty()) {
            return Optional.empty();
        }
        EventType event = new EventType(type, eventType.get(), List.of());
        Members members = new Members(environment, type, event.mirror(), firstLook);
        event.check(members.visibility(), report);
        if (report.failed()) {
            return Optional.empty();
        }

        FigureReader reader = new FigureReader(environment, members, report);
        List<Figure> figures = new ArrayList<>();
        for (RecordComponentElement component : type.getRecordComponents()) {
            reader.read(fieldOf(component, type)).ifPresent(figures::add);
        }

        Target target = event.target(environment.getElementUtils());
        compilation.claimNames(target, List.of(target.aggregate())).ifPresent(report::error);
        if (!report.failed() && environment.getElementUtils().getTypeElement("dev.tidemark.spi.RowFold") == null) {
            report.error("the generated class needs the runtime, in the processor's version or a later one; add the"
                    + " dependency dev.tidemark:tidemark-runtime, and in a named module"
                    + " \"requires dev.tidemark.runtime\"");
        }
        return report.failed() ? Optional.empty() : Optional.of(new SummaryModel(target, List.copyOf(figures)));
    }

    /**
     * Reports a figure's annotation wherever it is on no component of a summary, and would do nothing. For a component,
     * one compiler gives the component itself and another its field too.
     */
    public static void checkPlaces(Set<? extends Element> annotated, String annotation, Messager messager) {
        Set<String> seen = new HashSet<>();
        for (Element member : annotated) {
            if (member.getEnclosingElement() instanceof TypeElement owner
                    && seen.add(owner.getQualifiedName() + "." + member.getSimpleName())
                    && (TimeMembers.isStatic(member)
                            || Attributes.on(owner, SUMMARY).isEmpty())) {
                String fix = owner.getKind() == ElementKind.RECORD && !TimeMembers.isStatic(member)
                        ? "add @Summary, with the class of the events, to " + owner.getSimpleName()
                        : "remove it, or check its import";
                String text = owner.getSimpleName() + "." + member.getSimpleName() + ": "
                        + annotation.replaceFirst(".*\\.", "@")
                        + " has no effect, because this is no component of a @Summary record; " + fix;
                Element field = fieldOf(member, owner);
                Attributes.on(field, annotation)
                        .ifPresent(at -> messager.printMessage(Diagnostic.Kind.ERROR, text, field, at.mirror()));
            }
        }
    }

    private boolean hasUsableShape(TypeElement type) {
        if (type.getKind() != ElementKind.RECORD) {
            report.error("@Summary is for records, whose components are the figures; make this a record");
        } else if (type.getRecordComponents().isEmpty()) {
            report.error("the summary has no figures; add a component such as \"@Count long events\"");
        } else if (!type.getTypeParameters().isEmpty()) {
            report.error("a summary cannot have type variables, since a class literal gives the event none;"
                    + " write the types of its components out");
        }
        return !report.failed();
    }

    /** A generic class stands for all its forms, so each type argument is a wildcard. */
    private Optional<TypeMirror> eventOf(TypeElement type) {
        Attributes summary = Attributes.on(type, SUMMARY).orElseThrow();
        Object value = summary.value("value").map(AnnotationValue::getValue).orElse("");
        if (!(value instanceof TypeMirror written) || written.getKind() == TypeKind.ERROR) {
            throw new NotReady("the class of the events");
        }
        if (written.getKind() == TypeKind.ARRAY) {
            return Optional.of(written);
        }
        if (written.getKind() != TypeKind.DECLARED) {
            report.error(summary, "value", "events are objects, and " + written + " is not; name a class");
            return Optional.empty();
        }
        Types types = environment.getTypeUtils();
        TypeElement event = (TypeElement) ((DeclaredType) written).asElement();
        TypeMirror[] wildcards = event.getTypeParameters().stream()
                .map(variable -> types.getWildcardType(null, null))
                .toArray(TypeMirror[]::new);
        boolean inner = ((DeclaredType) event.asType()).getEnclosingType().getKind() == TypeKind.DECLARED
                && !TimeMembers.isStatic(event);
        return Optional.of(wildcards.length == 0 || inner ? written : types.getDeclaredType(event, wildcards));
    }

    /**
     * javac knows the field's place in the source, but not the component's. The Eclipse compiler can leave the field without
     * its annotations if one of them names a constant.
     */
    private static Element fieldOf(Element component, TypeElement type) {
        return Stream.<Element>concat(ElementFilter.fieldsIn(type.getEnclosedElements()).stream(), Stream.of(component))
                .filter(member -> member.getSimpleName().contentEquals(component.getSimpleName()))
                .filter(member -> !member.getAnnotationMirrors().isEmpty()
                        || component.getAnnotationMirrors().isEmpty())
                .findFirst()
                .orElseThrow();
    }
}

package dev.tidemark.processor.read;

import com.palantir.javapoet.ClassName;
import dev.tidemark.processor.time.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javax.annotation.processing.Messager;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;

/** The messages about one annotated class. They are held back until it is known that the class will not be read again. */
public final class Report {
    private final TypeElement type;
    private final String annotation;
    private final Compilation compilation;
    private final List<Consumer<Messager>> messages = new ArrayList<>();
    private boolean failed;

    /** Starts a report on a class that has this annotation: a policy or a summary. */
    public Report(TypeElement type, String annotation, Compilation compilation) {
        this.type = type;
        this.annotation = annotation;
        this.compilation = compilation;
    }

    /** Adds an error that points at the class's annotation. */
    public void error(String message) {
        error(policy(), "", message);
    }

    /** Hands the messages to the compiler. */
    public void printTo(Messager messager) {
        messages.forEach(message -> message.accept(messager));
    }

    /** Adds an error that points at a member which has no annotation of ours. */
    void error(Element member, String message) {
        failed = true;
        String text =
                String.join(".", ClassName.get(type).simpleNames()) + "." + member.getSimpleName() + ": " + message;
        messages.add(messager -> messager.printMessage(Diagnostic.Kind.ERROR, text, member));
    }

    /** Adds an error that points at an attribute, or at the annotation if the attribute is "" or was not written. */
    void error(Attributes at, String attribute, String message) {
        add(at, new Finding(Diagnostic.Kind.ERROR, attribute, -1, message));
    }

    void add(Attributes at, Finding finding) {
        if (finding.kind() == Diagnostic.Kind.WARNING
                && (Compilation.isSuppressed(type) || Compilation.isSuppressed(at.element()))) {
            return;
        }
        failed |= finding.kind() == Diagnostic.Kind.ERROR;
        String owner = String.join(".", ClassName.get(type).simpleNames());
        String text = owner
                + (at.element().equals(type) ? "" : "." + at.element().getSimpleName()) + ": " + finding.message();
        // A member that is inherited from a jar has no line to point at.
        Attributes place = compilation.hasSourceOf(at.element()) ? at : policy();
        List<AnnotationValue> items = place.values(finding.attribute());
        Optional<AnnotationValue> value = finding.index() >= 0 && finding.index() < items.size()
                ? Optional.of(items.get(finding.index()))
                : place.value(finding.attribute());
        messages.add(messager -> value.ifPresentOrElse(
                found -> messager.printMessage(finding.kind(), text, place.element(), place.mirror(), found),
                () -> messager.printMessage(finding.kind(), text, place.element(), place.mirror())));
    }

    boolean failed() {
        return failed;
    }

    Attributes policy() {
        return Attributes.on(type, annotation).orElseThrow();
    }
}

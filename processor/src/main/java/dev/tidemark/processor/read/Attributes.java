package dev.tidemark.processor.read;

import dev.tidemark.processor.member.NotReady;
import dev.tidemark.processor.pattern.JavaText;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;

/**
 * One of our annotations on an element, with the attributes that were written. It is read from the mirror, so the
 * annotation classes need not be on the processor path.
 */
public record Attributes(Element element, AnnotationMirror mirror) {
    /** The qualified name of {@code @EventTime}. */
    public static final String EVENT_TIME = "dev.tidemark.annotations.EventTime";

    /** The qualified name of {@code @WatermarkPolicy}. */
    public static final String WATERMARK_POLICY = "dev.tidemark.annotations.WatermarkPolicy";

    private static final int SHOWN_LENGTH = 80;

    static Optional<Attributes> on(Element element, String annotation) {
        return element.getAnnotationMirrors().stream()
                .filter(mirror -> ((TypeElement) mirror.getAnnotationType().asElement())
                        .getQualifiedName()
                        .contentEquals(annotation))
                .findFirst()
                .map(mirror -> new Attributes(element, mirror));
    }

    Optional<AnnotationValue> value(String attribute) {
        return mirror.getElementValues().entrySet().stream()
                .filter(entry -> entry.getKey().getSimpleName().contentEquals(attribute))
                .findFirst()
                .map(Map.Entry::getValue);
    }

    /** Returns the elements of an array attribute. */
    List<AnnotationValue> values(String attribute) {
        return value(attribute)
                .map(value -> value.getValue() instanceof List<?> list
                        ? list.stream().map(AnnotationValue.class::cast).toList()
                        : List.of(value))
                .orElse(List.of());
    }

    /** Returns a text attribute, unless it is missing or is "", the default. */
    Optional<String> text(String attribute) {
        return value(attribute).map(value -> textOf(value, attribute)).filter(text -> !text.isEmpty());
    }

    List<String> texts(String attribute) {
        return values(attribute).stream().map(value -> textOf(value, attribute)).toList();
    }

    Optional<String> constant(String attribute) {
        return value(attribute)
                .map(value -> as(VariableElement.class, value, attribute)
                        .getSimpleName()
                        .toString());
    }

    /** Returns a {@code double} attribute, which a compiler may give as the whole number that was written. */
    Optional<Double> number(String attribute) {
        return value(attribute).map(value -> as(Number.class, value, attribute).doubleValue());
    }

    boolean isTrue(String attribute) {
        return value(attribute)
                .map(value -> as(Boolean.class, value, attribute))
                .orElse(false);
    }

    /** Returns what was written, in a form that is equal for equal annotations. */
    Map<String, String> written() {
        return mirror.getElementValues().entrySet().stream()
                .collect(Collectors.toMap(
                        entry -> entry.getKey().getSimpleName().toString(),
                        entry -> entry.getValue().toString()));
    }

    /** Shows a text attribute in a message, on one short line: {@code idleAfter = "5"}. */
    String shown(String attribute) {
        String text = text(attribute).orElse("");
        return attribute + " = "
                + (text.length() > SHOWN_LENGTH
                        ? JavaText.quote(text.substring(0, SHOWN_LENGTH)) + "..."
                        : JavaText.quote(text));
    }

    private static String textOf(AnnotationValue value, String attribute) {
        String text = as(String.class, value, attribute);
        // What javac and the Eclipse compiler give for a constant that they cannot resolve.
        if (text.equals("<error>")) {
            throw new NotReady("the value of " + attribute);
        }
        return text;
    }

    private static <V> V as(Class<V> type, AnnotationValue value, String attribute) {
        if (!type.isInstance(value.getValue())) {
            throw new NotReady("the value of " + attribute);
        }
        return type.cast(value.getValue());
    }
}

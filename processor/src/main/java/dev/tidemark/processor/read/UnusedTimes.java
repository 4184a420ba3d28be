package dev.tidemark.processor.read;

import dev.tidemark.processor.member.TypeFacts;
import javax.annotation.processing.Messager;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;

/** Warns of an {@code @EventTime} whose policy was forgotten, but not of the copies that tools make of one. */
final class UnusedTimes {
    private UnusedTimes() {}

    /** Takes a class whose time no policy has read. */
    static void warnOf(TypeElement type, Messager messager) {
        if (!type.getKind().isClass()
                || type.getModifiers().contains(Modifier.ABSTRACT)
                || TypeFacts.annotationNames(type).contains(Attributes.WATERMARK_POLICY)) {
            return;
        }
        TimeMembers.declaredIn(type).stream()
                .limit(1)
                .filter(time -> !Compilation.isSuppressed(time.element()))
                .filter(time -> !isGenerated(time.element()) && !isJvmStatic(time, type))
                .forEach(time -> messager.printMessage(
                        Diagnostic.Kind.WARNING,
                        type.getSimpleName() + "." + time.element().getSimpleName()
                                + ": no policy uses this @EventTime, so nothing is generated for it;"
                                + " add @WatermarkPolicy to " + type.getSimpleName()
                                + ", or @SuppressWarnings(\"tidemark\") if only its subclasses have one",
                        time.element(),
                        time.mirror()));
    }

    /** An incremental build can hand an earlier build's output in as sources. */
    private static boolean isGenerated(Element element) {
        return TypeFacts.annotationNames(element).stream().anyMatch(name -> name.endsWith("Generated"))
                || (element.getEnclosingElement() instanceof TypeElement outer && isGenerated(outer));
    }

    /** Kotlin annotates both the method of a companion object and its static twin in the class around it. */
    private static boolean isJvmStatic(Attributes time, TypeElement companion) {
        return companion.getEnclosingElement() instanceof TypeElement outer
                && TypeFacts.annotationNames(time.element()).contains("kotlin.jvm.JvmStatic")
                && TimeMembers.declaredIn(outer).stream()
                        .anyMatch(twin -> twin.element()
                                .getSimpleName()
                                .contentEquals(time.element().getSimpleName()));
    }
}

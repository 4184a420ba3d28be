package dev.tidemark.processor.member;

import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;

/** What differs in the classes that Kotlin's compiler, or kapt, has written. */
public final class KotlinClasses {
    private KotlinClasses() {}

    /** Tells whether a class, or the class of a member, is Kotlin's. */
    public static boolean contains(Element element) {
        return TypeFacts.annotationNames(element).contains("kotlin.Metadata")
                || (element.getEnclosingElement() instanceof TypeElement outer && contains(outer));
    }

    /** Gives the cause and the fix for a property whose getter was not found. */
    static String noGetter(String property) {
        return "the property " + property
                + " has no getter that Java can call; if it is internal or of a value class, add"
                + " @get:JvmName(\"get" + ClassMembers.capitalized(property) + "\"), and if it is private, remove that";
    }
}

package dev.tidemark.internal.type;

import java.lang.reflect.Modifier;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A value cannot be written. The message names its type, the field that holds it, and the way out. */
public final class Unstorable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String what;
    private final String fix;
    private String holder = "";

    public Unstorable(String what, String fix, @Nullable Throwable cause) {
        super(cause);
        this.what = what;
        this.fix = fix;
    }

    /** Refuses a class that is neither built in nor a record, in a place that is declared as {@code declared}. */
    public static Unstorable needsCodec(Class<?> type, Class<?> declared) {
        String name = type.getName();
        String whyNotPlain = PlainClasses.whyNot(type);
        if (whyNotPlain == null) {
            return new Unstorable("the job's declared types do not lead to " + name, stores(type), null);
        }
        if (Comparator.class.isAssignableFrom(type)) {
            return new Unstorable(
                    "the comparator " + name + " cannot be stored",
                    "Make it an enum constant or a record, use the natural order, or give the class that holds the"
                            + " collection a codec.",
                    null);
        }
        if (name.startsWith("java.util.") && type.getEnclosingClass() != null) {
            return view(name);
        }
        return new Unstorable(
                name + " cannot be stored field by field, since " + whyNotPlain,
                "To store it, " + addCodec(nameable(type, declared)),
                null);
    }

    /** Returns the advice for a plain class that a restore would not build. */
    public static String stores(Class<?> type) {
        return "Call stores(" + type.getSimpleName() + ".class) on the pipeline's builder.";
    }

    /** Returns the class itself or one above it that the user's code can name, if there is one. */
    private static Class<?> nameable(Class<?> type, Class<?> declared) {
        Stream<Class<?>> classes = Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass);
        Stream<Class<?>> interfaces = Stream.of(type.getInterfaces())
                .filter(each -> each.getMethods().length > 0 && each != Comparable.class);
        return Stream.of(classes, Stream.<Class<?>>of(declared), interfaces)
                .flatMap(candidates -> candidates)
                .filter(each -> each != Object.class
                        && Modifier.isPublic(each.getModifiers())
                        && (!PlainClasses.isOfTheJdk(each) || each.getModule().isExported(each.getPackageName())))
                .findFirst()
                .orElse(type);
    }

    public static Unstorable view(String name) {
        return new Unstorable(
                name + " is a view or a wrapper, which cannot be stored",
                "Keep a copy in a plain collection, or give the class that holds it a codec.",
                null);
    }

    public static String addCodec(Class<?> type) {
        String name = type.isHidden() || type.isAnonymousClass() ? "ItsInterface" : type.getSimpleName();
        return "add codec(" + name + ".class, ...) to the pipeline's builder.";
    }

    /** Notes the innermost field around the value. */
    public Unstorable heldBy(String component) {
        holder = holder.isEmpty() ? " (in " + component + ")" : holder;
        return this;
    }

    @Override
    public String getMessage() {
        return what + holder + ". " + fix;
    }
}

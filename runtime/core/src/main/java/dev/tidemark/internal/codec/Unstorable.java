package dev.tidemark.internal.codec;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** A value cannot be written. The message names its type, the record component that holds it, and the way out. */
public final class Unstorable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String what;
    private final String fix;
    private String holder = "";

    Unstorable(String what, String fix, @Nullable Throwable cause) {
        super(cause);
        this.what = what;
        this.fix = fix;
    }

    static Unstorable needsCodec(Class<?> type) {
        String name = type.getName();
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
        return new Unstorable(name + " needs a codec", "Make it a record, or " + addCodec(type), null);
    }

    static Unstorable view(String name) {
        return new Unstorable(
                name + " is a view or a wrapper, which cannot be stored",
                "Keep a copy in a plain collection, or give the class that holds it a codec.",
                null);
    }

    static String addCodec(Class<?> type) {
        String name = type.isHidden() || type.isAnonymousClass() ? "ItsInterface" : type.getSimpleName();
        return "add codec(" + name + ".class, ...) to the pipeline's builder.";
    }

    /** Notes the innermost record component around the value. */
    Unstorable heldBy(String component) {
        holder = holder.isEmpty() ? " (in " + component + ")" : holder;
        return this;
    }

    @Override
    public String getMessage() {
        return what + holder + ". " + fix;
    }
}

package dev.tidemark.internal.codec;

import dev.tidemark.internal.codec.Form.Sharing;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes values, each after a tag that gives its type. It makes the same checks as {@link ValueReader}, so that a fault
 * shows while the pipeline still runs and not at the restart. It throws {@link Unstorable}.
 */
public final class ValueWriter extends ByteWriter {
    static final int DEEPEST = 200;

    private final Vocabulary vocabulary;
    private final Map<Class<?>, Form> forms = new HashMap<>();
    private final List<OwnForm> table = new ArrayList<>();
    private final Seen seen = new Seen();
    private boolean acrossValues;
    private boolean unchanging;
    private int depth;
    private int keyDepth;

    /** Starts with no bytes. */
    public ValueWriter(Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
    }

    /**
     * An object that one value holds twice always comes back as one. While this is on, so does one that several values
     * hold, such as an event in overlapping windows. That costs a hash table of all objects.
     */
    public void shareAcrossValues(boolean on) {
        acrossValues = on;
    }

    /** Promises that no value will be changed, so that a copy is as good as a view of another collection. */
    public void assumeUnchanging() {
        unchanging = true;
    }

    /** Keys and the values of a summary are never changed either. */
    boolean copiesViews() {
        return unchanging || keyDepth > 0;
    }

    /** Writes a value that will be hashed or compared when it is read. */
    public void key(@Nullable Object key, Declared declared) {
        keyDepth++;
        value(key, declared);
        keyDepth--;
    }

    /** Writes a value. */
    public void value(@Nullable Object value, Declared declared) {
        if (value == null) {
            unsigned(Form.NULL);
            return;
        }
        Form form = formOf(value.getClass());
        requireFit(form.fits(declared), value.getClass(), declared);
        if (form.sharing == Sharing.NEVER) {
            unsigned(form.tag);
            form.write(value, declared, this);
        } else {
            writeOnce(value, form, declared);
        }
    }

    private void writeOnce(Object value, Form form, Declared declared) {
        if (depth == 0 && !acrossValues) {
            seen.forget();
        }
        boolean shared = form.sharing == Sharing.ALWAYS || keyDepth == 0;
        int distance = shared ? seen.distanceTo(value) : Seen.NEVER;
        if (distance != Seen.NEVER) {
            unsigned(Form.SAME);
            unsigned(distance);
            return;
        }
        if (++depth > DEEPEST) {
            throw new Unstorable(
                    "a " + value.getClass().getName() + " holds itself, or lies more than " + DEEPEST + " levels deep",
                    "Keep it in a flat collection, or give the class that holds it a codec.",
                    null);
        }
        unsigned(form.tag);
        form.write(value, declared, this);
        depth--;
        if (shared) {
            seen.add(value);
        }
    }

    /** Writes the table of the user's types that were met, which a reader needs before the values. */
    public void describeTypes(ByteWriter out) {
        out.count(table.size());
        table.forEach(form -> form.describe(out));
    }

    void element(@Nullable Object element, Declared declared, boolean isKey) {
        if (isKey) {
            key(element, declared);
        } else {
            value(element, declared);
        }
    }

    void enumType(Class<?> type, Declared declared) {
        if (!type.isEnum()) {
            throw new Unstorable(
                    "an empty EnumSet or EnumMap does not tell its enum",
                    "Keep it in a record component whose type names the enum.",
                    null);
        }
        requireFit(declared.admits(type), type, declared);
        unsigned(enumForm(type).tag);
    }

    Vocabulary vocabulary() {
        return vocabulary;
    }

    void requireFit(boolean fits, Class<?> type, Declared declared) {
        if (!fits) {
            throw new Unstorable(
                    "a " + type.getTypeName() + " would not come back as the "
                            + declared.raw().getTypeName() + " that is declared",
                    "Declare a type that it has, such as its interface.",
                    null);
        }
    }

    void requireUnchanged(Object container, boolean unchanged) {
        if (!unchanged) {
            throw new Unstorable(
                    "a " + container.getClass().getName() + " changed while it was written",
                    "Let no other thread change the pipeline's state.",
                    null);
        }
    }

    private Form formOf(Class<?> type) {
        Form form = forms.get(type);
        if (form == null) {
            form = choose(type);
            forms.put(type, form);
        }
        return form;
    }

    private Form choose(Class<?> type) {
        Form builtIn = BuiltIn.of(type);
        Vocabulary.Codec codec = vocabulary.codecFor(type, /* inherited= */ builtIn == null);
        if (codec != null) {
            for (OwnForm known : table) {
                if (known instanceof CodecForm && known.type == codec.type()) {
                    return known;
                }
            }
            return listed(new CodecForm(codec, Form.FIRST_OWN + table.size()));
        }
        if (builtIn != null) {
            return builtIn;
        }
        // A constant with a body has a class of its own.
        Class<?> parent = type.getSuperclass();
        if (parent != null && parent.isEnum()) {
            return formOf(parent);
        }
        return type.isEnum() ? enumForm(type) : listed(OwnForm.of(type, Form.FIRST_OWN + table.size()));
    }

    /** Its constants may have a codec, but a container of them needs the class itself. */
    private Form enumForm(Class<?> type) {
        for (OwnForm known : table) {
            if (known instanceof EnumForm && known.type == type) {
                return known;
            }
        }
        return listed(new EnumForm(type, Form.FIRST_OWN + table.size()));
    }

    private Form listed(OwnForm form) {
        table.add(form);
        return form;
    }
}

package dev.tidemark.internal.codec;

import dev.tidemark.internal.type.Declared;
import dev.tidemark.internal.type.FieldAccess;
import dev.tidemark.internal.type.FieldMapping;
import dev.tidemark.internal.type.PlainClasses;
import dev.tidemark.internal.type.Unreadable;
import dev.tidemark.internal.type.Unstorable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A record or a plain class: the value of each field. It reads the fields that the class had when it was stored. */
final class FieldsCodec extends UserTypeCodec {
    private final FieldAccess access;
    private final FieldMapping mapping;
    private final boolean generic;
    private final boolean hasEquals;

    /** The fields' types, when the object is declared as {@link #resolvedFor}. */
    private Declared[] types;

    private Declared resolvedFor;

    private FieldsCodec(FieldAccess access, FieldMapping mapping, int tag) {
        super(FIELDS, tag, access.type(), Sharing.OUTSIDE_KEYS);
        this.access = access;
        this.mapping = mapping;
        generic = type.getTypeParameters().length > 0;
        hasEquals = !PlainClasses.inheritsFromObject(type, "equals", Object.class);
        resolvedFor = Declared.of(type);
        types = access.typesIn(resolvedFor).toArray(new Declared[0]);
    }

    static FieldsCodec forWriting(Class<?> type, int tag) {
        FieldAccess access = new FieldAccess(type);
        if (!access.canCreate()) {
            throw new Unstorable(outOfReach(type), open(type) + ", or " + Unstorable.addCodec(type), null);
        }
        return new FieldsCodec(access, new FieldMapping(access, access.signature(), null), tag);
    }

    static FieldsCodec forReading(Class<?> type, int tag, List<String> stored, ValueReader in) {
        FieldAccess access = new FieldAccess(type);
        if (!access.canCreate()) {
            throw new Unreadable(outOfReach(type), open(type) + ".", null);
        }
        List<String> storedNames = in.storedNames.get(type);
        FieldMapping mapping = new FieldMapping(access, stored, storedNames);
        if (storedNames == null && mapping.adds() && mapping.removes()) {
            in.warnings.add(
                    "The class " + mapping + ". If that is one field with a new name, its stored values are lost.");
        }
        return new FieldsCodec(access, mapping, tag);
    }

    private static String outOfReach(Class<?> type) {
        return "the constructor of the record " + type.getName() + " is out of reach";
    }

    private static String open(Class<?> type) {
        return "Add \"opens " + type.getPackageName() + ";\" to " + type.getModule();
    }

    @SuppressWarnings("ReferenceEquality") // It is a cache, and equals would walk the whole type.
    private Declared[] typesIn(Declared declared) {
        if (generic && declared != resolvedFor) {
            resolvedFor = declared;
            types = access.typesIn(declared).toArray(new Declared[0]);
        }
        return types;
    }

    @Override
    void describe(ByteWriter out) {
        super.describe(out);
        out.count(access.size());
        access.signature().forEach(out::text);
    }

    @Override
    void write(Object value, Declared declared, ValueWriter out) {
        if (out.inStepKey && !hasEquals) {
            throw new Unstorable(
                    "a key is or holds a " + type.getName() + ", which would equal no other key after a restore",
                    "Give the class equals and hashCode, or " + Unstorable.addCodec(type),
                    null);
        }
        Declared[] declaredTypes = typesIn(declared);
        for (int i = 0; i < declaredTypes.length; i++) {
            Object field = access.get(value, i);
            try {
                out.value(field, declaredTypes[i]);
            } catch (Unstorable e) {
                throw e.heldBy(access.nameOf(i));
            }
        }
    }

    @Override
    Object read(Declared declared, ValueReader in) {
        if (in.inStepKey && (mapping.adds() || mapping.removes())) {
            throw Unreadable.mismatch(
                    "the class " + mapping + ", and the fields of a key may only be reordered or widened");
        }
        Declared[] declaredTypes = typesIn(declared);
        @Nullable Object[] values = mapping.newValues();
        for (int stored = 0; stored < mapping.storedSize(); stored++) {
            int field = mapping.targetOf(stored);
            if (field == FieldMapping.REMOVED) {
                in.skipValue();
            } else {
                values[field] = readField(field, declaredTypes[field], in);
            }
        }
        return mapping.create(values);
    }

    private @Nullable Object readField(int field, Declared declared, ValueReader in) {
        try {
            Object value = in.value(declared);
            if (value == null && access.typeOf(field).isPrimitive()) {
                throw Unreadable.mismatch("it holds null where the job now has the primitive " + access.typeOf(field));
            }
            return value;
        } catch (Unreadable e) {
            throw e.heldBy(access.nameOf(field));
        }
    }
}

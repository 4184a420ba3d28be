package dev.tidemark.internal.codec;

import dev.tidemark.internal.text.Difference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A record: the value of each component, from which its canonical constructor makes it again. */
final class RecordCodec extends UserTypeCodec {
    private final RecordAccess access;
    private final boolean generic;

    /** The components' types, when the record is declared as {@link #resolvedFor}. */
    private Declared[] types;

    private Declared resolvedFor;

    private RecordCodec(Class<?> type, int tag) {
        super(RECORD, tag, type, Sharing.OUTSIDE_KEYS);
        access = new RecordAccess(type);
        generic = type.getTypeParameters().length > 0;
        resolvedFor = Declared.of(type);
        types = resolvedFor.components().toArray(new Declared[0]);
    }

    static RecordCodec forWriting(Class<?> type, int tag) {
        RecordCodec codec = new RecordCodec(type, tag);
        if (!codec.access.canCreate()) {
            throw new Unstorable(outOfReach(type), open(type) + ", or " + Unstorable.addCodec(type), null);
        }
        return codec;
    }

    static RecordCodec read(Class<?> type, int tag, ByteReader in) {
        RecordCodec codec = new RecordCodec(type, tag);
        List<String> stored = in.texts();
        List<String> now = codec.access.signature();
        if (!stored.equals(now)) {
            throw new Unreadable("the record " + type.getName() + " has changed: " + Difference.between(stored, now));
        }
        if (!codec.access.canCreate()) {
            throw new Unreadable(outOfReach(type) + ". " + open(type));
        }
        return codec;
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
            types = (declared.raw() == type ? declared : Declared.of(type))
                    .components()
                    .toArray(new Declared[0]);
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
        Declared[] declaredTypes = typesIn(declared);
        for (int i = 0; i < declaredTypes.length; i++) {
            Object component = access.get(value, i);
            try {
                out.value(component, declaredTypes[i]);
            } catch (Unstorable e) {
                throw e.heldBy(access.nameOf(i));
            }
        }
    }

    @Override
    Object read(Declared declared, ValueReader in) {
        Declared[] declaredTypes = typesIn(declared);
        @Nullable Object[] values = new Object[declaredTypes.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = in.value(declaredTypes[i]);
        }
        return access.create(values);
    }
}

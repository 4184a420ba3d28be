package dev.tidemark.flink.internal.types;

import dev.tidemark.flink.internal.platform.ChangedState;
import dev.tidemark.internal.type.FieldAccess;
import dev.tidemark.internal.type.FieldMapping;
import dev.tidemark.internal.type.Widening;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link RecordSerializer} wrote before the record gained, lost, reordered or widened components. */
final class ChangedRecordSerializer extends NestingSerializer<Object> {
    private static final long serialVersionUID = 1L;

    private static final Pattern OPTIONAL = Pattern.compile("java\\.util\\.Optional(?:<(.*)>|(Int|Long|Double))");

    private final FieldAccess access;
    private transient @Nullable FieldMapping mapping;

    /** For each stored component, whether it is a primitive, and the number type that it has now if it has one. */
    private final boolean[] primitive;

    private final @Nullable Class<?>[] numbers;

    /** The lines are the record's name, and the type and name of each stored component. */
    ChangedRecordSerializer(FieldAccess access, List<String> lines, TypeSerializer<?>[] components) {
        super(lines, components);
        this.access = access;
        mapping = mappingTo(access, lines);
        primitive = new boolean[components.length];
        numbers = new Class<?>[components.length];
        for (int stored = 0; stored < components.length; stored++) {
            int target = mapping.targetOf(stored);
            primitive[stored] = typeIn(lines.get(stored + 1)).matches("boolean|char|byte|short|int|long|float|double");
            numbers[stored] = target == FieldMapping.REMOVED
                    ? null
                    : numberIn(typeIn(access.signature().get(target)));
        }
    }

    /** Pairs the stored components with today's, and refuses one whose values may not fit its type. */
    static FieldMapping mappingTo(FieldAccess access, List<String> lines) {
        List<String> stored = lines.subList(1, lines.size());
        FieldMapping mapping = new FieldMapping(access, stored, null);
        boolean fits = lines.get(0).equals(access.type().getName());
        for (int i = 0; fits && i < stored.size(); i++) {
            fits = mapping.targetOf(i) == FieldMapping.REMOVED
                    || widens(typeIn(stored.get(i)), typeIn(access.signature().get(mapping.targetOf(i))));
        }
        if (!fits) {

            throw ChangedState.refusal(
                    "The record " + lines.get(0) + " has",
                    lines,
                    RecordSerializer.describe(access),
                    ChangedState.NEW_UID);
        }
        return mapping;
    }

    private static boolean widens(String stored, String now) {
        Class<?> from = numberIn(stored);
        Class<?> to = numberIn(now);
        // A name without a dot is a primitive's, which cannot take the null or the empty optional of another type.
        return stored.equals(now)
                || ((Widening.isLossless(from, to) || (from != null && from == to))
                        && (now.contains(".") || !stored.contains(".")));
    }

    private static String typeIn(String typeAndName) {
        return typeAndName.substring(0, typeAndName.lastIndexOf(' '));
    }

    /** Returns the boxed class of a number type, which may be inside an optional, or null. */
    private static @Nullable Class<?> numberIn(String type) {
        Matcher optional = OPTIONAL.matcher(type);
        return Widening.numberNamed(
                !optional.matches()
                        ? type
                        : optional.group(1) != null
                                ? optional.group(1)
                                : optional.group(2).toLowerCase(Locale.ROOT));
    }

    @Override
    public Object deserialize(DataInputView in) throws IOException {
        mapping = mapping == null ? mappingTo(access, lines()) : mapping;
        @Nullable Object[] values = mapping.newValues();
        for (int stored = 0; stored < partCount(); stored++) {
            int holds = primitive[stored] ? RecordSerializer.PRESENT : in.readByte();
            Object contents = holds == RecordSerializer.PRESENT
                    ? Widening.widen(part(stored).deserialize(in), numbers[stored])
                    : null;
            int target = mapping.targetOf(stored);
            if (target != FieldMapping.REMOVED) {
                values[target] =
                        holds == RecordSerializer.NULL ? null : RecordSerializer.wrap(access.typeOf(target), contents);
            }
        }
        return mapping.create(values);
    }

    /** Nothing changes a record of a summary. */
    @Override
    public Object copy(Object from) {
        return from;
    }

    @Override
    public void serialize(Object from, DataOutputView out) {
        throw unclaimed();
    }

    @Override
    public TypeSerializerSnapshot<Object> snapshotConfiguration() {
        throw unclaimed();
    }

    private IllegalStateException unclaimed() {
        return new IllegalStateException(
                "The record " + access.type().getName() + " has changed, and a state that holds it has not"
                        + " been opened since the restore. Open each state of your operator in its open method.");
    }
}

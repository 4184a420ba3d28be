package dev.tidemark.internal.type;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Pairs the fields that a class had when it was stored with those that it has now, by name. */
public final class FieldMapping {
    /** The target of a field that the class has lost. */
    public static final int REMOVED = -1;

    private final FieldAccess access;
    private final int[] targets;
    private final @Nullable Object[] defaults;
    private final List<Integer> added = new ArrayList<>();
    private final List<String> removed = new ArrayList<>();

    /**
     * Pairs the fields.
     *
     * @param stored the {@linkplain FieldAccess#signature signature} that was stored
     * @param storedNames for each field of today, the name that it had; null if names have not changed
     */
    public FieldMapping(FieldAccess access, List<String> stored, @Nullable List<String> storedNames) {
        this.access = access;
        List<String> names = storedNames == null
                ? access.signature().stream().map(FieldMapping::nameIn).toList()
                : storedNames;
        targets = stored.stream()
                .map(FieldMapping::nameIn)
                .mapToInt(names::indexOf)
                .toArray();
        defaults = new Object[access.size()];
        for (int field = 0; field < defaults.length; field++) {
            defaults[field] = access.defaultOf(field);
            added.add(field);
        }
        for (int i = 0; i < targets.length; i++) {
            if (targets[i] == REMOVED) {
                removed.add(nameIn(stored.get(i)));
            }
            added.remove(Integer.valueOf(targets[i]));
        }
    }

    private static String nameIn(String typeAndName) {
        return typeAndName.substring(typeAndName.lastIndexOf(' ') + 1);
    }

    public int storedSize() {
        return targets.length;
    }

    /** Returns today's field for a stored one, or {@link #REMOVED}. */
    public int targetOf(int stored) {
        return targets[stored];
    }

    public boolean adds() {
        return !added.isEmpty();
    }

    public boolean removes() {
        return !removed.isEmpty();
    }

    /** Returns the values of today's fields before any is read. */
    public @Nullable Object[] newValues() {
        return defaults.clone();
    }

    public Object create(@Nullable Object[] values) {
        return access.create(values, added);
    }

    /** Returns a clause such as {@code shop.Order has gained Order.coupon and lost note}. */
    @Override
    public String toString() {
        return access.type().getName() + " has"
                + (adds() ? " gained " + added.stream().map(access::nameOf).collect(Collectors.joining(", ")) : "")
                + (adds() && removes() ? " and" : "")
                + (removes() ? " lost " + String.join(", ", removed) : "");
    }
}

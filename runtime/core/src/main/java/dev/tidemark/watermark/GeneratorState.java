package dev.tidemark.watermark;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * What one generator knows, as named numbers for a snapshot to keep. It may have been saved by an older generator, or
 * under another policy, so any name can be missing. Names that start with {@code tidemark.} are the library's own.
 */
public final class GeneratorState {
    private final Map<String, long[]> numbers = new LinkedHashMap<>();

    /** Makes a state with no names, for instance to test a generator. */
    public GeneratorState() {}

    /** Keeps one number, or several, under a name. For a {@code double}, give its bits. */
    public void put(String name, long... values) {
        numbers.put(Objects.requireNonNull(name, "The name is null"), values.clone());
    }

    /** Returns the first number under a name, or {@code otherwise} if there is none. */
    public long get(String name, long otherwise) {
        long[] values = numbers.get(name);
        return values == null || values.length == 0 ? otherwise : values[0];
    }

    /** Returns all the numbers under a name, which are none if it is missing. */
    public long[] getAll(String name) {
        return numbers.getOrDefault(name, new long[0]).clone();
    }

    /** Returns the names, in the order they were first put. */
    public Set<String> names() {
        return Collections.unmodifiableSet(numbers.keySet());
    }
}

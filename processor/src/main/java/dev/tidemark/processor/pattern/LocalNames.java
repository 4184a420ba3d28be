package dev.tidemark.processor.pattern;

import java.util.HashMap;
import java.util.Map;

/** Names the variables and labels of one method: {@code at}, then {@code at2}, and so on. */
final class LocalNames {
    private final Map<String, Integer> uses = new HashMap<>();

    String fresh(String name) {
        int use = uses.merge(name, 1, Integer::sum);
        return use == 1 ? name : name + use;
    }
}

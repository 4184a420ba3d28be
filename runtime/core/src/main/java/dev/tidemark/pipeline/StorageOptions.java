package dev.tidemark.pipeline;

import dev.tidemark.internal.codec.ReachableTypes;
import dev.tidemark.internal.codec.Vocabulary;
import dev.tidemark.internal.type.Declared;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a builder was told about the classes in snapshots, and about a job that has changed. */
final class StorageOptions {
    final List<Vocabulary.Codec> codecs = new ArrayList<>();
    final Set<Class<?>> stores = new HashSet<>();
    final Map<String, Class<?>> renamed = new HashMap<>();
    boolean keepWhatFits;

    StorageOptions copy() {
        StorageOptions copy = new StorageOptions();
        copy.codecs.addAll(codecs);
        copy.stores.addAll(stores);
        copy.renamed.putAll(renamed);
        copy.keepWhatFits = keepWhatFits;
        return copy;
    }

    /** Returns whether the builder shows that it means to take snapshots. */
    boolean isSet() {
        return !codecs.isEmpty() || !stores.isEmpty() || !renamed.isEmpty() || keepWhatFits;
    }

    Vocabulary vocabulary(DeclaredTypes types) {
        ReachableTypes reachable = inState(types);
        // These are stored only while a callback fails, which is too seldom for a warning.
        reachable.add(types.event);
        types.steps.forEach(step -> reachable.add(step.event()));
        reachable.add(types.result);
        renamed.values().forEach(type -> reachable.add(Declared.of(type)));
        return new Vocabulary(codecs, types.loaders(), reachable.plain, renamed);
    }

    /** Warns of each class that the job's state is declared to hold, and that a snapshot would refuse. */
    void warnOfUnstorable(DeclaredTypes types, Notices notices) {
        inState(types)
                .problems
                .forEach(problem -> notices.warn("A snapshot will fail once the state holds such a value: " + problem));
    }

    private ReachableTypes inState(DeclaredTypes types) {
        ReachableTypes reachable = new ReachableTypes(codecs);
        types.inState.forEach(reachable::add);
        stores.forEach(type -> reachable.add(Declared.of(type)));
        return reachable;
    }
}

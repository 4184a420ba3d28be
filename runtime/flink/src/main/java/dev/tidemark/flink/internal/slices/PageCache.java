package dev.tidemark.flink.internal.slices;

import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.internal.state.Fold;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.internal.InternalValueState;
import org.jspecify.annotations.Nullable;

/**
 * The pages of one key while an operator works on it, so that each is read and written once. It must be flushed and
 * dropped before the operator returns to Flink: the heap backend copies a value for a checkpoint only when it is read.
 * Reading or writing Flink's state makes this key the current one.
 */
public final class PageCache<T> {
    static final int MOST_PAGES = 16;

    /** Flink's state with all pages of an operator, each under its key and with its id as the namespace. */
    public record Store<T>(
            KeyedStateBackend<StableKey> backend, InternalValueState<StableKey, Long, Page<T>> state, Fold<T> fold) {}

    private record Cached<T>(Page<T> page, boolean changed) {}

    private final Store<T> store;
    private final StableKey key;

    /** Null while it is empty, as it stays for most keys. */
    private @Nullable Map<Long, Cached<T>> cached;

    public PageCache(Store<T> store, StableKey key) {
        this.store = store;
        this.key = key;
    }

    Fold<T> fold() {
        return store.fold;
    }

    Page<T> get(long id) throws IOException {
        Cached<T> known = cached == null ? null : cached.get(id);
        if (known != null) {
            return known.page;
        }
        Page<T> page = at(id).value();
        page.entries.attach(store.fold);
        keep(id, new Cached<>(page, /* changed= */ false));
        return page;
    }

    /** Takes a page that is new or has changed. An empty one is deleted. */
    void put(long id, Page<T> page) throws IOException {
        keep(id, new Cached<>(page, /* changed= */ true));
    }

    public void flush() throws IOException {
        if (cached == null) {
            return;
        }
        for (Map.Entry<Long, Cached<T>> entry : cached.entrySet()) {
            Page<T> page = entry.getValue().page;
            if (page.isEmpty()) {
                at(entry.getKey()).clear();
            } else if (entry.getValue().changed) {
                at(entry.getKey()).update(page);
            }
        }
        cached = null;
    }

    private void keep(long id, Cached<T> page) throws IOException {
        if (cached != null && cached.size() >= MOST_PAGES) {
            flush();
        }
        if (cached == null) {
            cached = new HashMap<>();
        }
        cached.put(id, page);
    }

    private InternalValueState<StableKey, Long, Page<T>> at(long id) {
        store.backend.setCurrentKey(key);
        store.state.setCurrentNamespace(id);
        return store.state;
    }
}

package dev.tidemark.flink.internal.steps;

import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.internal.store.Page;
import dev.tidemark.internal.store.TimeStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.internal.InternalValueState;
import org.jspecify.annotations.Nullable;

/**
 * The {@link TimeStore}s of one operator's keys, over Flink's keyed state.
 *
 * <p>Flink's map state cannot seek, so finding a time in it would read a key's whole store. Each page of a store is a
 * value of its own instead, with its id as the namespace, and the root has the id 0. A page is read when it is first
 * needed, and then stays in memory. All changed pages are written, and all are dropped, before each checkpoint and
 * whenever too many values are in memory. So a busy key's pages are written once for many events, and an event that
 * comes and goes between two checkpoints is never written.
 *
 * <p>Dropping them at a checkpoint is also what makes it safe to change them in place. The heap backend copies a value
 * that a running checkpoint still needs, but only when the value is read.
 */
final class StoreCache {
    /** One for each 4 kB of the heap, since several operators share that, and events can be large. */
    private static final long MOST_VALUES =
            Math.min(1 << 18, Runtime.getRuntime().maxMemory() / 4096);

    /** A key takes about as much memory as this many small values. */
    private static final int WEIGHT_OF_KEY = 2;

    private static final long ROOT = 0;

    private final KeyedStateBackend<StableKey> backend;
    private final long mostValues;
    private final List<InternalValueState<StableKey, Long, StorePage>> states = new ArrayList<>();
    private final Map<StableKey, @Nullable CachedStore[]> byKey = new HashMap<>();
    private long values;

    private @Nullable StableKey lastKey;
    private @Nullable CachedStore[] ofLastKey = new CachedStore[0];

    StoreCache(KeyedStateBackend<StableKey> backend) {
        this(backend, MOST_VALUES);
    }

    StoreCache(KeyedStateBackend<StableKey> backend, long mostValues) {
        this.backend = backend;
        this.mostValues = mostValues;
    }

    /** Adds a store for each key, under the next number from 0. Savepoints hold its name. */
    @SuppressWarnings("unchecked") // The state that a backend makes is its internal kind.
    void declare(String name, TypeSerializer<StorePage> pages) throws Exception {
        states.add((InternalValueState<StableKey, Long, StorePage>)
                backend.getOrCreateKeyedState(LongSerializer.INSTANCE, new ValueStateDescriptor<>(name, pages)));
    }

    /** Returns a store of the current key, which is valid until the next {@link #trim} or {@link #flush}. */
    @SuppressWarnings({"unchecked", "ReferenceEquality"}) // The declaration fixes what a store holds.
    <V> TimeStore<V> store(int number) {
        StableKey key = backend.getCurrentKey();
        if (key != lastKey) {
            lastKey = key;
            @Nullable CachedStore[] known = byKey.get(key);
            ofLastKey = known == null ? new CachedStore[states.size()] : known;
            if (known == null) {
                byKey.put(key, ofLastKey);
                values += WEIGHT_OF_KEY;
            }
        }
        CachedStore cached = ofLastKey[number];
        if (cached == null) {
            cached = new CachedStore(states.get(number));
            ofLastKey[number] = cached;
        }
        return (TimeStore<V>) cached.store;
    }

    /** Lets go of the current key if its stores are empty, and of all keys if memory is full. */
    @SuppressWarnings("ReferenceEquality")
    void trim() {
        if (lastKey == backend.getCurrentKey() && isEmpty(ofLastKey)) {
            write(ofLastKey);
            byKey.remove(lastKey);
            values -= WEIGHT_OF_KEY;
            lastKey = null;
        }
        if (values > mostValues) {
            flush();
        }
    }

    private static boolean isEmpty(@Nullable CachedStore[] stores) {
        for (CachedStore each : stores) {
            if (each != null && !each.store.isEmpty()) {
                return false;
            }
        }
        return true;
    }

    /** Writes what has changed, and lets go of all keys. The current key stays what it is. */
    void flush() {
        if (byKey.isEmpty()) {
            return;
        }
        StableKey current = backend.getCurrentKey();
        byKey.forEach((key, stores) -> {
            backend.setCurrentKey(key);
            write(stores);
        });
        backend.setCurrentKey(current);
        clear();
    }

    /** Lets go of all keys without writing them. */
    void clear() {
        byKey.clear();
        values = 0;
        lastKey = null;
    }

    private static void write(@Nullable CachedStore[] stores) {
        for (CachedStore each : stores) {
            if (each != null) {
                each.writeAll();
            }
        }
    }

    /** One store of one key. Its methods need that key to be the current one. */
    private final class CachedStore implements TimeStore.Storage {
        final TimeStore<?> store;
        private final InternalValueState<StableKey, Long, StorePage> state;
        private final boolean wasStored;
        private long highestId;

        CachedStore(InternalValueState<StableKey, Long, StorePage> state) {
            this.state = state;
            StorePage stored = get(ROOT);
            wasStored = stored != null;
            store = new TimeStore<>(this);
            if (stored != null) {
                highestId = stored.highestId();
                fill(store.root(), stored);
            }
        }

        @Override
        public void added(int count) {
            values += count;
        }

        @Override
        public void read(Page page) {
            StorePage stored = get(page.id);
            if (stored == null) {
                throw new IllegalStateException("The state of the key " + lastKey + " lacks its page " + page.id);
            }
            fill(page, stored);
        }

        @Override
        public void removed(Page page) {
            if (page.id != 0) {
                at(page.id).clear();
            }
        }

        @Override
        public void passed(Page leaf) {
            if (values > mostValues) {
                write(leaf);
                values -= leaf.size();
                leaf.unload();
            }
        }

        void writeAll() {
            if (!store.isEmpty()) {
                write(store.root());
            } else if (wasStored) {
                at(ROOT).clear();
            }
        }

        /** Children come first, since a parent needs their ids and the root the highest. */
        @SuppressWarnings("ReferenceEquality")
        private void write(Page page) {
            if (page.isLeaf() && !page.changed) {
                return;
            }
            @Nullable Object[] items = page.copyOfItems();
            for (int i = 0; !page.isLeaf() && i < items.length; i++) {
                if (items[i] instanceof Page child) {
                    write(child);
                    items[i] = child.id;
                }
            }
            if (page.id == 0 && page != store.root()) {
                page.id = ++highestId;
                store.root().changed = true;
            }
            if (page.changed) {
                page.changed = false;
                try {
                    at(page.id)
                            .update(new StorePage(page.isLeaf(), highestId, page.copyOfTimes(), items, page.marks()));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        }

        private void fill(Page page, StorePage stored) {
            @Nullable Object[] items = stored.leaf() ? stored.items() : new Object[stored.items().length];
            for (int i = 0; !stored.leaf() && i < items.length; i++) {
                items[i] = new Page(stored.childId(i));
            }
            page.fill(stored.leaf(), stored.times(), items, stored.marks());
            values += stored.leaf() ? items.length : 0;
        }

        private @Nullable StorePage get(long id) {
            try {
                return at(id).value();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private InternalValueState<StableKey, Long, StorePage> at(long id) {
            state.setCurrentNamespace(id);
            return state;
        }
    }
}

package dev.tidemark.flink.internal.windows;

import dev.tidemark.flink.internal.slices.KeyWindows;
import dev.tidemark.flink.internal.slices.Page;
import dev.tidemark.flink.internal.slices.PageCache;
import dev.tidemark.flink.internal.slices.PagedTimeline;
import dev.tidemark.flink.internal.slices.Timeline;
import dev.tidemark.flink.internal.types.StableKey;
import org.jspecify.annotations.Nullable;

/** The sliding windows or the sessions of one key, from when they are read until they are written back. */
final class KeyState<T> {
    final StableKey key;
    final KeyWindows<T> value;
    final PageCache<T> pages;
    final PagedTimeline<T> line;

    /** Null unless the key has whole sliding windows. */
    @Nullable
    PagedTimeline<T> wholeWindows;

    /** How many entries have arrived, and how many results were given, since it was read. */
    int work;

    private final PageCache.Store<T> store;

    /** The value is null if the key has none yet. */
    KeyState(StableKey key, @Nullable KeyWindows<T> stored, PageCache.Store<T> store) {
        this.key = key;
        this.store = store;
        value = stored == null ? new KeyWindows<>(new Page<>(new Timeline<>(store.fold()))) : stored;
        pages = new PageCache<>(store, key);
        line = new PagedTimeline<>(value.line, pages);
        wholeWindows = value.wholeWindows == null ? null : new PagedTimeline<>(value.wholeWindows, pages);
    }

    boolean isEmpty() {
        return line.isEmpty() && wholeWindows == null;
    }

    int entriesInMemory() {
        return line.entriesInMemory() + (wholeWindows == null ? 0 : wholeWindows.entriesInMemory());
    }

    /** Returns the whole windows, to add one. */
    PagedTimeline<T> openWholeWindows() {
        if (wholeWindows == null) {
            value.wholeWindows = new Page<>(new Timeline<>(store.fold()));
            wholeWindows = new PagedTimeline<>(value.wholeWindows, pages);
        }
        return wholeWindows;
    }

    /** Must follow the removal of whole windows. */
    void forgetWholeWindowsIfEmpty() {
        if (wholeWindows != null && wholeWindows.isEmpty()) {
            wholeWindows = null;
            value.wholeWindows = null;
        }
    }
}

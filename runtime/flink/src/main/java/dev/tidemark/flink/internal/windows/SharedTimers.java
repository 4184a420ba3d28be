package dev.tidemark.flink.internal.windows;

import dev.tidemark.flink.internal.types.StableKey;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.internal.InternalListState;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.jspecify.annotations.Nullable;

/**
 * Lets keys share the timer of a window. With a million keys, timers were half of the operator's profile. The first
 * key of a key group to open a window sets the timer, and later ones join a list in its state. A key group moves as a
 * whole, so they stay together at any parallelism.
 */
final class SharedTimers {
    /** Savepoints find the lists by this name. */
    private static final String STATE_NAME = "tidemark-rosters";

    private static final int MOST_MEMBERS = 255;
    private static final int OPEN_GROUPS = 1 << 12;
    private static final int MOST_UNWRITTEN = 1 << 14;

    /** The keys that share the timer of its owner. One that drops out of {@link #open} only takes no more members. */
    private static final class Group {
        final TimeWindow window;
        final int keyGroup;
        final StableKey owner;
        int members;
        final List<StableKey> unwritten = new ArrayList<>();

        Group(TimeWindow window, int keyGroup, StableKey owner) {
            this.window = window;
            this.keyGroup = keyGroup;
            this.owner = owner;
        }
    }

    private final KeyedStateBackend<StableKey> backend;
    private final InternalListState<StableKey, TimeWindow, StableKey> lists;
    private final int keyGroups;
    private final @Nullable Group[] open = new Group[OPEN_GROUPS];
    private final List<Group> withUnwritten = new ArrayList<>();
    private int unwritten;

    @SuppressWarnings("unchecked") // Only the internal interface takes a window.
    SharedTimers(KeyedStateBackend<StableKey> backend, TypeSerializer<StableKey> keys, int keyGroups) throws Exception {
        this.backend = backend;
        this.keyGroups = keyGroups;
        lists = (InternalListState<StableKey, TimeWindow, StableKey>)
                backend.getOrCreateKeyedState(new TimeWindow.Serializer(), new ListStateDescriptor<>(STATE_NAME, keys));
    }

    /** Takes the current key, which has just opened a window that has yet to fire. If not, it must set a timer. */
    boolean join(StableKey key, TimeWindow window) throws Exception {
        int keyGroup = KeyGroupRangeAssignment.computeKeyGroupForKeyHash(key.hash(), keyGroups);
        int slot = (window.hashCode() + keyGroup) & (OPEN_GROUPS - 1);
        Group group = open[slot];
        if (group == null
                || group.keyGroup != keyGroup
                || group.members == MOST_MEMBERS
                || !group.window.equals(window)) {
            open[slot] = new Group(window, keyGroup, key);
            return false;
        }
        group.members++;
        if (group.unwritten.isEmpty()) {
            withUnwritten.add(group);
        }
        group.unwritten.add(key);
        if (++unwritten == MOST_UNWRITTEN) {
            write();
            backend.setCurrentKey(key);
        }
        return true;
    }

    /** Puts new members into state, many at a time since each write costs RocksDB as much as a timer. */
    void write() throws Exception {
        for (Group group : withUnwritten) {
            backend.setCurrentKey(group.owner);
            lists.setCurrentNamespace(group.window);
            lists.addAll(group.unwritten);
            group.unwritten.clear();
        }
        withUnwritten.clear();
        unwritten = 0;
    }

    /** Gives each key in the restored lists a timer of its own. */
    void dissolve(InternalTimerService<TimeWindow> timers) throws Exception {
        List<Tuple2<StableKey, TimeWindow>> owners;
        try (Stream<Tuple2<StableKey, TimeWindow>> stored = backend.getKeysAndNamespaces(STATE_NAME)) {
            owners = stored.toList();
        }
        for (Tuple2<StableKey, TimeWindow> owner : owners) {
            backend.setCurrentKey(owner.f0);
            for (StableKey member : takeMembers(owner.f1)) {
                backend.setCurrentKey(member);
                timers.registerEventTimeTimer(owner.f1, owner.f1.maxTimestamp());
            }
        }
    }

    /** Removes and returns the keys that share the current key's timer. */
    Iterable<StableKey> takeMembers(TimeWindow window) throws Exception {
        lists.setCurrentNamespace(window);
        Iterable<StableKey> members = lists.get();
        if (members == null) {
            return List.of();
        }
        lists.clear();
        return members;
    }
}

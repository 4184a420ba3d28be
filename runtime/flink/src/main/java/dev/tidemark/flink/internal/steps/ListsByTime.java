package dev.tidemark.flink.internal.steps;

import java.util.List;
import java.util.Objects;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.runtime.state.internal.InternalListState;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;

/** A list state whose namespace is a time, so that the current key has a list for each. */
final class ListsByTime<V> {
    private final InternalListState<?, Long, V> state;

    @SuppressWarnings("unchecked") // The state that a backend makes is its internal kind.
    ListsByTime(AbstractStreamOperator<?> operator, String name, TypeInformation<V> type) throws Exception {
        var descriptor =
                new ListStateDescriptor<>(name, operator.getRuntimeContext().createSerializer(type));
        state = (InternalListState<?, Long, V>)
                operator.getKeyedStateBackend().getOrCreateKeyedState(LongSerializer.INSTANCE, descriptor);
    }

    /** Returns the list of a time, which is valid until the next call. */
    ListState<V> at(long time) {
        state.setCurrentNamespace(time);
        return state;
    }

    Iterable<V> valuesAt(long time) throws Exception {
        return Objects.requireNonNullElse(at(time).get(), List.of());
    }
}

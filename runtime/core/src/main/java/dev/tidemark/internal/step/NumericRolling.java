package dev.tidemark.internal.step;

import dev.tidemark.internal.operator.KeyedLogic;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import dev.tidemark.internal.store.NumberQueue;
import dev.tidemark.spi.Millis;
import dev.tidemark.spi.NumericAggregate;
import dev.tidemark.window.Rolling;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * {@link RollingAggregate} for a built-in numeric aggregate in a pipeline, with a key's whole range in one array of
 * numbers. With a thousand keys, an object for each accumulator cost three times as much, in waiting for memory.
 */
record NumericRolling<T>(long range, NumericAggregate<? super T, ?> aggregate) implements KeyedLogic.AfterPeers<T> {
    private static final Value<NumberQueue> RANGE = new Value<>("tidemark-numbers", Content.STATE);

    @Override
    public List<State> states() {
        return List.of(RANGE);
    }

    @Override
    public void check(T event, long time) {
        aggregate.read(event);
    }

    @Override
    public boolean hasOneTimer() {
        return true;
    }

    @Override
    public String timerName() {
        return "expiry";
    }

    @Override
    public boolean isLate(T event, long time, long watermark) {
        return time <= watermark;
    }

    @Override
    public void onEvent(T event, long time, Scope scope) {
        NumberQueue numbers = scope.get(RANGE);
        if (numbers == null || RollingAggregate.isFarAhead(numbers.lastTime(), time, range)) {
            numbers = new NumberQueue(aggregate.kind());
            scope.set(RANGE, numbers);
            scope.setTimer(Millis.plus(time, range));
        }
        int before = numbers.size();
        numbers.removeBefore(Millis.minus(time, range));
        numbers.add(time, aggregate.read(event));
        scope.resized(numbers.size() - before);
    }

    @Override
    public void afterPeers(T event, long time, Scope scope) {
        scope.emit(new Rolling<>(event, Objects.requireNonNull(scope.get(RANGE)).result()), time);
    }

    @Override
    public void onTimer(long time, Scope scope) {
        NumberQueue numbers = scope.get(RANGE);
        long expiry = numbers == null ? time : Millis.plus(numbers.lastTime(), range);
        if (expiry > time) {
            scope.setTimer(expiry);
        } else {
            scope.set(RANGE, null);
        }
    }

    @Override
    public void save(Object value, Content content, StateWriter out) {
        out.bytes.value(((NumberQueue) value).toArray(), out.types.state());
    }

    @Override
    public @Nullable Object restore(Content content, StateReader in) {
        NumberQueue numbers = in.bytes.value(in.types.state()) instanceof long[] stored
                ? NumberQueue.of(aggregate.kind(), stored)
                : null;
        in.bytes.require(numbers != null, "the range of a rolling aggregate is malformed");
        return numbers;
    }
}

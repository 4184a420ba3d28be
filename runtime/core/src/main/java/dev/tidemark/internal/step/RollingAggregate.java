package dev.tidemark.internal.step;

import dev.tidemark.internal.operator.KeyedLogic;
import dev.tidemark.internal.row.RowAggregate;
import dev.tidemark.internal.state.Fold;
import dev.tidemark.internal.store.TimeStore;
import dev.tidemark.spi.Millis;
import dev.tidemark.spi.NumericAggregate;
import dev.tidemark.spi.RowFold;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Rolling;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives each event the aggregate of its key's events over the range that ends at its time.
 *
 * <p>Aggregates cannot take an event out again, and merging the whole range for each event would cost as much as the
 * range holds. So a key's store is a queue of two stacks, with an accumulator for each time. The marked ones at the
 * front each cover their own events and those of all later marked ones. The others cover only their own, and {@link
 * #BACK} covers them together. The whole range is then the first accumulator merged with {@code BACK}. When an
 * unmarked one expires, the front has run out, and one pass turns the rest into a new front. Each accumulator takes part
 * in one such pass, so an event costs a few merges whatever the range.
 */
public final class RollingAggregate<T>
        implements KeyedStep<Object, T, Void, Rolling<T, Object>>, KeyedLogic.AfterPeers<T> {
    private static final long serialVersionUID = 1L;

    // An aggregate may use null as an accumulator, so the store and not BACK tells whether the key has events.
    private static final Store<Object> RANGE = new Store<>("tidemark-range", Content.ACCUMULATOR);
    private static final Value<Object> BACK = new Value<>("tidemark-back", Content.ACCUMULATOR);

    private final long range;
    private final Aggregate<? super T, ?, ?> declared;
    private final Aggregate<? super T, Object, Object> aggregate;
    private transient @Nullable Fold<T> reader;

    @SuppressWarnings("unchecked") // Whatever kind it is, the aggregate takes these events and its own accumulators.
    public RollingAggregate(long range, Aggregate<? super T, ?, ?> declared) {
        this.range = range;
        this.declared = declared;
        this.aggregate = declared instanceof RowFold<?, ?>
                ? new RowAggregate<T>((RowFold<? super T, ?>) declared)
                : (Aggregate<? super T, Object, Object>) declared;
    }

    @Override
    public KeyedLogic<T> forOneOperator() {
        return new RollingAggregate<>(range, declared);
    }

    @Override
    @SuppressWarnings("unchecked") // Whatever kind it is, the aggregate takes these events.
    public KeyedLogic<T> inPipeline() {
        return declared instanceof NumericAggregate<?, ?>
                ? new NumericRolling<T>(range, (NumericAggregate<? super T, ?>) declared)
                : forOneOperator();
    }

    @Override
    public String kind() {
        return "rolling aggregate";
    }

    @Override
    public Map<String, String> settings() {
        return Map.of("range", range + " ms");
    }

    @Override
    public Aggregate<? super T, ?, ?> aggregate() {
        return declared;
    }

    @Override
    public List<State> states() {
        return List.of(RANGE, BACK);
    }

    @Override
    public void check(T event, long time) {
        if (reader == null) {
            reader = new Fold<>(declared);
        }
        reader.read(event, time);
    }

    @Override
    public boolean hasOneTimer() {
        return true;
    }

    @Override
    public boolean isLate(T event, long time, long watermark) {
        return time <= watermark;
    }

    @Override
    @SuppressWarnings("NullAway") // If BACK is null while the store has events, null is the accumulator.
    public void onEvent(T event, long time, Scope scope) {
        TimeStore<Object> store = scope.store(RANGE);
        if (!store.isEmpty() && isFarAhead(store.lastTime(), time, range)) {
            store.removeThrough(Long.MAX_VALUE);
        }
        if (store.isEmpty()) {
            scope.setTimer(Millis.plus(time, range));
        }
        Object back = store.isEmpty() || expire(store, time) ? aggregate.create() : scope.get(BACK);
        Object one = aggregate instanceof RowAggregate<? super T> rows
                ? rows.addAt(rows.create(), event, time)
                : aggregate.add(aggregate.create(), event);
        scope.set(BACK, aggregate.merge(back, one));
        if (!store.isEmpty() && store.lastTime() >= time) {
            store.setLast(aggregate.merge(store.last(), one));
        } else {
            store.add(time, one);
        }
    }

    /**
     * Time goes back only after a restore has forgotten the watermark. A key whose last event is this far ahead of the
     * next starts anew. An event that is less far behind counts as one of the last time.
     */
    static boolean isFarAhead(long last, long next, long range) {
        return Millis.minus(last, range) > next;
    }

    /** Removes what is out of an event's range, and returns whether all the rest has become the front. */
    private boolean expire(TimeStore<Object> store, long time) {
        long from = Millis.minus(time, range);
        boolean frontRanOut = false;
        while (!store.isEmpty() && store.firstTime() < from) {
            frontRanOut |= !store.isFirstMarked();
            store.removeFirst();
        }
        if (frontRanOut) {
            store.mergeBackwards(aggregate::merge);
        }
        return frontRanOut;
    }

    @Override
    @SuppressWarnings("NullAway") // As in onEvent.
    public void afterPeers(T event, long time, Scope scope) {
        TimeStore<Object> store = scope.store(RANGE);
        Object all = scope.get(BACK);
        if (store.isFirstMarked()) {
            all = aggregate.merge(aggregate.merge(aggregate.create(), store.first()), all);
        }
        scope.emit(new Rolling<>(event, aggregate.result(all)), time);
    }

    /** Events release the past of a busy key, so the timer has only to release a key that has fallen silent. */
    @Override
    public void onTimer(long time, Scope scope) {
        TimeStore<Object> store = scope.store(RANGE);
        long expiry = store.isEmpty() ? time : Millis.plus(store.lastTime(), range);
        if (expiry > time) {
            scope.setTimer(expiry);
        } else {
            store.removeThrough(Long.MAX_VALUE);
            scope.set(BACK, null);
        }
    }
}

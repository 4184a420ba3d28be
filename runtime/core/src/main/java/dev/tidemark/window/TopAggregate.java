package dev.tidemark.window;

import dev.tidemark.spi.NumericAggregate;
import dev.tidemark.spi.Row;
import dev.tidemark.spi.RowFold;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The aggregate behind {@link Aggregates#top} and {@link Aggregates#topLong}. The row of one event is {@code {rank,
 * time}} and the event. From the second event on, the object cell is a bag of the best events, whose numbers are their
 * ranks and times in pairs. Savepoints and snapshots hold both, so neither may change.
 *
 * @param <T> the event
 */
final class TopAggregate<T> extends RowFold<T, List<T>> implements Aggregate<T, Row, List<T>> {
    private static final long serialVersionUID = 1L;

    private final int limit;
    private final NumericAggregate<T, ?> score;

    /** Keeps {@code limit} events. The score is only read through its aggregate, which explains a null. */
    TopAggregate(int limit, NumericAggregate<T, ?> score) {
        super(2, 1);
        this.limit = limit;
        this.score = score;
        if (limit < 1) {
            throw new IllegalArgumentException(name() + "(" + limit + ", ...) would keep no event; ask for at least 1");
        }
    }

    private String name() {
        return score.kind().isFloating() ? "top" : "topLong";
    }

    @Override
    public void read(T event, long time, long[] numbers, @Nullable Object[] objects) {
        long operand = score.read(event);
        numbers[0] = score.kind().isFloating() ? rank(Double.longBitsToDouble(operand)) : operand;
        numbers[1] = time;
        objects[0] = event;
    }

    /** Returns a number that is ordered as the scores are, with both zeros equal and NaN below all others. */
    private static long rank(double score) {
        long bits = Double.doubleToRawLongBits(score + 0.0);
        return Double.isNaN(score) ? Long.MIN_VALUE : bits ^ ((bits >> 63) & Long.MAX_VALUE);
    }

    @Override
    public void merge(
            long[] into,
            int at,
            @Nullable Object[] intoObjects,
            int objectsAt,
            long[] from,
            int fromAt,
            @Nullable Object[] fromObjects,
            int fromObjectsAt) {
        Ranking best;
        if (intoObjects[objectsAt] instanceof Ranking ranking) {
            best = ranking;
        } else {
            int room = Math.min(limit, 4);
            best = new Ranking(new Object[room], new long[2 * room], 0);
            best.offer(intoObjects[objectsAt], into[at], into[at + 1], limit);
            intoObjects[objectsAt] = best;
        }
        if (fromObjects[fromObjectsAt] instanceof Ranking other) {
            best.offerAll(other, limit);
        } else {
            best.offer(fromObjects[fromObjectsAt], from[fromAt], from[fromAt + 1], limit);
        }
    }

    @Override
    @SuppressWarnings({"unchecked", "NullAway"}) // The cell holds only events.
    public List<T> result(long[] numbers, int at, @Nullable Object[] objects, int objectsAt) {
        return (List<T>) (objects[objectsAt] instanceof Ranking best ? best.values() : List.of(objects[objectsAt]));
    }

    @Override
    public List<String> figures() {
        return List.of(name() + " " + limit);
    }

    @Override
    public Row.Bag bag(int column, List<Object> values, long[] numbers) {
        if (values.isEmpty() || values.size() > limit || numbers.length != 2 * values.size()) {
            throw new IllegalArgumentException("The top " + limit + " cannot hold " + values.size() + " events with "
                    + numbers.length + " numbers");
        }
        return new Ranking(values.toArray(new Object[0]), numbers.clone(), values.size());
    }

    /** The best events so far, best first. */
    private static final class Ranking extends Row.Bag {
        private @Nullable Object[] events;
        private long[] places;
        private int size;

        Ranking(@Nullable Object[] events, long[] places, int size) {
            this.events = events;
            this.places = places;
            this.size = size;
        }

        void offerAll(Ranking other, int limit) {
            for (int i = 0; i < other.size; i++) {
                if (!offer(other.events[i], other.places[2 * i], other.places[2 * i + 1], limit)) {
                    return;
                }
            }
        }

        /** Puts an event behind all that it does not beat, and returns whether there was a place for it. */
        boolean offer(@Nullable Object event, long rank, long time, int limit) {
            if (size == limit && !beats(rank, time, size - 1)) {
                return false;
            }
            int place = 0;
            for (int high = size; place < high; ) {
                int middle = (place + high) >>> 1;
                if (beats(rank, time, middle)) {
                    high = middle;
                } else {
                    place = middle + 1;
                }
            }
            if (size < limit && ++size > events.length) {
                events = Arrays.copyOf(events, Math.min(limit, 2 * size));
                places = Arrays.copyOf(places, 2 * events.length);
            }
            System.arraycopy(events, place, events, place + 1, size - 1 - place);
            System.arraycopy(places, 2 * place, places, 2 * place + 2, 2 * (size - 1 - place));
            events[place] = event;
            places[2 * place] = rank;
            places[2 * place + 1] = time;
            return true;
        }

        private boolean beats(long rank, long time, int place) {
            return rank > places[2 * place] || (rank == places[2 * place] && time < places[2 * place + 1]);
        }

        @Override
        public Row.Bag copy() {
            return new Ranking(events.clone(), places.clone(), size);
        }

        @Override
        @SuppressWarnings("NullAway") // Places below the size are filled.
        public List<Object> values() {
            return List.of(size == events.length ? events : Arrays.copyOf(events, size));
        }

        @Override
        public long[] numbers() {
            return Arrays.copyOf(places, 2 * size);
        }
    }
}

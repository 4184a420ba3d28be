package dev.tidemark.snapshot;

import static java.time.Duration.ofMillis;

import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.spi.Figures;
import dev.tidemark.spi.Row;
import dev.tidemark.spi.RowFold;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;

/** Strategies, aggregates and processes whose results show any change of order or rounding. Stored files name them. */
final class Parts {
    static final WatermarkStrategy<Event> BOUNDED =
            WatermarkStrategy.of(Event::time).withOutOfOrderness(ofMillis(20));

    private Parts() {}

    /** The values as text, in the order they were added and merged. */
    record Trail() implements Aggregate<Event, StringBuilder, String> {
        @Override
        public StringBuilder create() {
            return new StringBuilder();
        }

        @Override
        public StringBuilder add(StringBuilder trail, Event event) {
            return trail.append(event.value()).append(' ');
        }

        @Override
        public StringBuilder merge(StringBuilder first, StringBuilder second) {
            return first.append(second);
        }

        @Override
        public String result(StringBuilder trail) {
            return trail.toString();
        }
    }

    record Tally(TreeMap<Long, Double> sums) {}

    /** Sums by remainder, which share slices. */
    record Histogram() implements Aggregate<Event, Tally, String> {
        @Override
        public Tally create() {
            return new Tally(new TreeMap<>());
        }

        @Override
        public Tally add(Tally tally, Event event) {
            tally.sums.merge(event.value() % 3, event.value() / 8.0, Double::sum);
            return tally;
        }

        @Override
        public Tally merge(Tally first, Tally second) {
            second.sums.forEach((remainder, sum) -> first.sums.merge(remainder, sum, Double::sum));
            return first;
        }

        @Override
        public String result(Tally tally) {
            return tally.sums.toString();
        }

        @Override
        public boolean mergesInAnyOrder() {
            return true;
        }
    }

    /** A row with a number and a bag, as the processor writes one. */
    static final class SumAndDistinct extends RowFold<Event, String> implements Aggregate<Event, Row, String> {
        private static final long serialVersionUID = 1L;

        record Cells(Long distinct) {}

        SumAndDistinct() {
            super(1, 1);
        }

        @Override
        public void read(Event event, long time, long[] numbers, Object[] objects) {
            numbers[0] = event.value();
            objects[0] = event.marker() ? null : event.value() % 5;
        }

        @Override
        public void merge(
                long[] into,
                int at,
                Object[] intoObjects,
                int objectsAt,
                long[] from,
                int fromAt,
                Object[] fromObjects,
                int fromObjectsAt) {
            into[at] += from[fromAt];
            intoObjects[objectsAt] = Figures.addDistinct(intoObjects[objectsAt], fromObjects[fromObjectsAt]);
        }

        @Override
        public String result(long[] numbers, int at, Object[] objects, int objectsAt) {
            return numbers[at] + " in " + Figures.distinctCount(objects[objectsAt]);
        }

        @Override
        public List<String> figures() {
            return List.of("sum", "distinct");
        }

        @Override
        public Class<Cells> objectTypes() {
            return Cells.class;
        }

        @Override
        public Row.Bag bag(int column, List<Object> values, long[] numbers) {
            return Figures.distinctBag(values);
        }
    }

    record Recent(ArrayDeque<Event> events, long timer) {}

    /** Moves one timer, and sets others on round times, so that many keys tie and some timers are already due. */
    record Reminders() implements KeyedProcess<String, Event, Recent, Event> {
        @Override
        public void onEvent(Event event, Context<String, Recent, Event> context) {
            Recent recent = Objects.requireNonNullElse(context.state(), new Recent(new ArrayDeque<>(), 0));
            recent.events.add(event);
            context.cancelTimer(recent.timer);
            context.setState(new Recent(recent.events, event.time() + 15));
            context.setTimer(event.time() + 15);
            if (event.value() % 2 == 0) {
                context.setTimer(event.time() / 10 * 10 + 20);
            }
        }

        @Override
        public void onTimer(long time, Context<String, Recent, Event> context) {
            Recent recent = context.state();
            context.emit(Event.of(
                    context.key(),
                    time,
                    recent == null ? -1 : recent.events.remove().value()));
            if (recent != null && recent.events.isEmpty()) {
                context.setState(null);
            } else if (recent != null) {
                context.setTimer(time + 5);
            }
        }
    }
}

package dev.tidemark.pipeline;

import dev.tidemark.pipeline.NaiveWindows.Rules;
import dev.tidemark.pipeline.NaiveWindows.Window;
import dev.tidemark.testing.Event;
import dev.tidemark.window.Firing;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The rules of early results, gaps and {@code inOrder}, written down as plainly as possible. */
final class NaiveSteps {
    /** A result as the next step sees it, and in words. */
    record Given(Event event, String text) {
        static Given window(String key, long start, long end, long sum, Firing firing) {
            return new Given(Event.of(key, end - 1, sum), key + " " + start + " " + end + " " + sum + " " + firing);
        }

        static Given emitted(Event event) {
            return new Given(event, event.toString());
        }
    }

    abstract static class Model {
        long watermark = Long.MIN_VALUE;

        abstract List<Given> push(Event event);

        /** Takes a higher watermark, before it is stored. */
        abstract List<Given> advance(long to);

        abstract long late();
    }

    private NaiveSteps() {}

    /** Sums in windows. An interval or an upTo of 0 stands for none, and a null filler for the previous value. */
    static final class Sums extends Model {
        private final Rules rules;
        private final long interval;
        private final long upTo;
        private final Long filler;
        private final NaiveWindows windows;
        private final Set<Window> givenEarly = new HashSet<>();
        private final Map<String, TreeMap<Long, Long>> sumByStart = new HashMap<>();

        Sums(Rules rules, long interval, long upTo, Long filler) {
            this.rules = rules;
            this.interval = interval;
            this.upTo = upTo;
            this.filler = filler;
            this.windows = new NaiveWindows(rules);
        }

        @Override
        List<Given> push(Event event) {
            return give(windows.take(event), Firing.LATE);
        }

        @Override
        List<Given> advance(long to) {
            List<Given> given = give(windows.advance(to), Firing.ON_TIME);
            sumByStart.forEach((key, sums) -> sums.keySet().forEach(start -> fill(key, start, to, given)));
            given.sort(Comparator.comparingLong(each -> each.event.time()));
            if (interval > 0 && to != Long.MAX_VALUE && (watermark == Long.MIN_VALUE || endsAnInterval(to))) {
                given.addAll(
                        give(windows.unfired().stream().filter(givenEarly::add).toList(), Firing.EARLY));
            }
            return given;
        }

        private boolean endsAnInterval(long to) {
            return Math.floorDiv(to + 1, interval) > Math.floorDiv(watermark + 1, interval);
        }

        private void fill(String key, long withEvents, long to, List<Given> given) {
            TreeMap<Long, Long> sums = sumByStart.get(key);
            if (upTo == 0 || (to == Long.MAX_VALUE && sums.lastKey() == withEvents)) {
                return;
            }
            long value = filler == null ? sums.get(withEvents) : filler;
            for (long start = withEvents + rules.slide();
                    start - withEvents <= upTo && !sums.containsKey(start);
                    start += rules.slide()) {
                long last = start + rules.size() - 1;
                if (last > watermark && last <= to) {
                    given.add(Given.window(key, start, last + 1, value, Firing.ON_TIME));
                }
            }
        }

        private List<Given> give(List<Window> fired, Firing firing) {
            List<Given> given = new ArrayList<>();
            for (Window window : fired) {
                long sum = window.values().stream().mapToLong(Long::longValue).sum();
                given.add(Given.window(window.key(), window.start(), window.end(), sum, firing));
                if (firing != Firing.EARLY) {
                    sumByStart
                            .computeIfAbsent(window.key(), key -> new TreeMap<>())
                            .put(window.start(), sum);
                }
            }
            return given;
        }

        @Override
        long late() {
            return windows.late;
        }
    }

    /**
     * Folds each key's values into a number that depends on their order, and emits it for each event and timer. An event
     * cancels the timer of its own time, and sets one up to 20 ms later or 3 ms earlier.
     */
    static final class Digest extends Model {
        private record Timer(String key, long time) {}

        private final boolean inOrder;
        private final List<Event> waiting = new ArrayList<>();
        private final Map<String, Long> digests = new HashMap<>();
        private final TreeSet<Timer> timers =
                new TreeSet<>(Comparator.comparingLong(Timer::time).thenComparing(Timer::key));
        private long late;

        Digest(boolean inOrder) {
            this.inOrder = inOrder;
        }

        static long fold(Long digest, long value) {
            return Math.floorMod(31 * (digest == null ? 0 : digest) + value, 1009L);
        }

        static long timerFor(long time, long digest) {
            return time + digest % 24 - 3;
        }

        @Override
        List<Given> push(Event event) {
            if (!inOrder) {
                return List.of(handle(event));
            }
            if (event.time() <= watermark) {
                late++;
            } else {
                waiting.add(event);
            }
            return List.of();
        }

        @Override
        List<Given> advance(long to) {
            List<Given> given = new ArrayList<>();
            waiting.sort(Comparator.comparingLong(Event::time));
            while (true) {
                boolean timerDue = !timers.isEmpty() && timers.first().time <= to;
                boolean eventDue = !waiting.isEmpty() && waiting.get(0).time() <= to;
                if (eventDue && (!timerDue || waiting.get(0).time() <= timers.first().time)) {
                    given.add(handle(waiting.remove(0)));
                } else if (timerDue) {
                    Timer timer = timers.pollFirst();
                    given.add(emit(timer.key, timer.time, -1));
                } else {
                    return given;
                }
            }
        }

        private Given handle(Event event) {
            Given given = emit(event.key(), event.time(), event.value());
            timers.remove(new Timer(event.key(), event.time()));
            timers.add(new Timer(event.key(), timerFor(event.time(), given.event.value())));
            return given;
        }

        private Given emit(String key, long time, long value) {
            return Given.emitted(Event.of(key, time, digests.compute(key, (k, digest) -> fold(digest, value))));
        }

        @Override
        long late() {
            return late;
        }
    }
}

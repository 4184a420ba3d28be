package dev.tidemark.pipeline;

import static java.time.Duration.ofMillis;

import dev.tidemark.testing.Event;
import dev.tidemark.window.Windows;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** The rules of windows written down as plainly as possible: every window is a list, and every step looks at all. */
final class NaiveWindows {
    record Window(String key, long start, long end, List<Long> values) {}

    /** A slide of 0 stands for sessions whose gap is the size. */
    record Rules(long size, long slide, long offset, long lateness, long bound) {
        Windows windows() {
            return slide == 0
                    ? Windows.session(ofMillis(size))
                    : Windows.sliding(ofMillis(size), ofMillis(slide), ofMillis(offset));
        }
    }

    private final Rules rules;
    private final Map<String, List<Window>> byKey = new HashMap<>();
    private long watermark = Long.MIN_VALUE;
    long late;

    NaiveWindows(Rules rules) {
        this.rules = rules;
    }

    List<Window> push(Event event) {
        List<Window> fired = take(event);
        fired.addAll(advance(event.time() - rules.bound - 1));
        return fired;
    }

    /** Windows an event without moving the watermark. */
    List<Window> take(Event event) {
        List<Window> open = byKey.computeIfAbsent(event.key(), key -> new ArrayList<>());
        List<Window> taking = rules.slide == 0 ? session(open, event) : onGrid(open, event);
        if (taking.isEmpty() && event.time() + rules.lateness <= watermark) {
            late++;
        }
        List<Window> fired = new ArrayList<>();
        for (Window window : taking) {
            window.values.add(event.value());
            if (window.end - 1 <= watermark) {
                fired.add(new Window(window.key, window.start, window.end, List.copyOf(window.values)));
            }
        }
        return fired;
    }

    List<Window> advance(long to) {
        List<Window> fired = new ArrayList<>();
        long from = watermark;
        if (to > from) {
            watermark = to;
            for (List<Window> open : byKey.values()) {
                open.stream()
                        .filter(w -> w.end - 1 > from && w.end - 1 <= to)
                        .forEach(w -> fired.add(new Window(w.key, w.start, w.end, List.copyOf(w.values))));
                open.removeIf(window -> isDropped(window.end));
            }
        }
        return fired;
    }

    OptionalLong nextDue() {
        return unfired().stream().mapToLong(window -> window.end - 1).min();
    }

    List<Window> unfired() {
        return byKey.values().stream()
                .flatMap(List::stream)
                .filter(window -> window.end - 1 > watermark)
                .map(w -> new Window(w.key, w.start, w.end, List.copyOf(w.values)))
                .toList();
    }

    private List<Window> onGrid(List<Window> open, Event event) {
        List<Window> taking = new ArrayList<>();
        long latest = event.time() - Math.floorMod(event.time() - rules.offset, rules.slide);
        for (long next = latest; next + rules.size > event.time(); next -= rules.slide) {
            long start = next;
            if (!isDropped(start + rules.size)) {
                if (open.stream().noneMatch(window -> window.start == start)) {
                    open.add(new Window(event.key(), start, start + rules.size, new ArrayList<>()));
                }
                open.stream().filter(window -> window.start == start).forEach(taking::add);
            }
        }
        return taking;
    }

    private List<Window> session(List<Window> open, Event event) {
        long start = event.time();
        long end = start + rules.size;
        List<Window> touching = open.stream()
                .filter(window -> window.start <= event.time() + rules.size && window.end >= event.time())
                .toList();
        List<Long> values = new ArrayList<>();
        for (Window window : touching) {
            start = Math.min(start, window.start);
            end = Math.max(end, window.end);
            values.addAll(window.values);
        }
        if (isDropped(end)) {
            return List.of();
        }
        Window merged = new Window(event.key(), start, end, values);
        open.removeAll(touching);
        open.add(merged);
        return List.of(merged);
    }

    private boolean isDropped(long end) {
        return end - 1 + rules.lateness <= watermark;
    }
}

package example;

import static example.Main.expect;

import dev.tidemark.annotations.*;
import dev.tidemark.pipeline.*;
import dev.tidemark.window.*;
import java.time.*;
import java.time.temporal.ChronoUnit;
import java.util.*;

/** Each kind of window, a process, and a late event. */
final class Jobs {
    @WatermarkPolicy(outOfOrderness = "5s")
    record Click(String page, long bytes, @EventTime String at) {}

    static final List<Click> CLICKS = List.of(
            new Click("/home", 1, "2025-06-01T12:01:02Z"),
            new Click("/home", 2, "2025-06-01T12:00:58Z"),
            new Click("/home", 4, "2025-06-01T12:03:00Z"),
            new Click("/home", 8, "2025-06-01T12:00:59Z"));

    static void check() {
        Duration minute = Duration.ofMinutes(1);
        var pages = Job.over(Jobs_ClickWatermarks.strategy()).filter(click -> click.bytes() > 0).keyBy(Click::page);
        var bytes = Aggregates.sumLong(Click::bytes);
        gives("tumbling", pages.window(Windows.tumbling(minute)).aggregate(bytes), "[2, 1, 4]");
        gives("sliding", pages.window(Windows.sliding(minute.multipliedBy(2), minute)).aggregate(bytes), "[2, 3, 1, 4, 4]");
        gives("sessions", pages.window(Windows.session(minute)).aggregate(Aggregates.mean(Click::bytes)), "[1.5, 4.0]");
        gives("days", pages.window(Windows.calendar(ChronoUnit.DAYS, ZoneId.of("Asia/Tokyo"))).aggregate(bytes), "[15]");
        gives("lateness", pages.window(Windows.tumbling(minute)).allowedLateness(Duration.ofHours(1)).aggregate(bytes), "[2, 1, 10, 4]");

        List<Click> late = new ArrayList<>();
        var results = Pipeline.builder(pages.window(Windows.tumbling(minute)).aggregate(bytes)).onLate(late::add).run(CLICKS);
        expect("late events", late, CLICKS.subList(3, 4));
        expect("a result", results.get(0).toString(), "/home [2025-06-01T12:00:00Z, 2025-06-01T12:01:00Z) = 2");

        var totals = pages.process(new KeyedProcess<String, Click, Long, Long>() {
            @Override
            public void onEvent(Click click, Context<String, Long, Long> context) {
                if (context.state() == null) {
                    context.setTimer(context.timestamp() + 1000);
                }
                context.setState(click.bytes() + Objects.requireNonNullElse(context.state(), 0L));
            }

            @Override
            public void onTimer(long time, Context<String, Long, Long> context) {
                context.emit(context.state());
            }
        });
        expect("process", Pipeline.builder(totals).run(CLICKS), List.of(7L));
    }

    private static <V> void gives(String what, Job<Click, WindowResult<String, V>> job, String values) {
        var results = Pipeline.builder(job).onLate(click -> {}).run(CLICKS);
        expect(what, results.stream().map(WindowResult::value).toList().toString(), values);
    }
}

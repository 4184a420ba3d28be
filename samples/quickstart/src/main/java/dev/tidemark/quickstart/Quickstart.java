package dev.tidemark.quickstart;

import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.PipelineStatus;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** Sums the bytes of each page in windows of ten seconds. */
public final class Quickstart {
    private static final List<Click> CLICKS = List.of(
            new Click("/home", 100, Kind.VIEW, "2025-06-01T12:00:01Z"),
            new Click("/cart", 200, Kind.VIEW, "2025-06-01T12:00:07Z"),
            new Click("/home", 300, Kind.VIEW, "2025-06-01T12:00:12Z"),
            new Click("/home", 400, Kind.VIEW, "2025-06-01T12:00:09Z"),
            new Click("/home", 500, Kind.VIEW, "2025-06-01T12:00:16Z"),
            new Click("/cart", 600, Kind.VIEW, "2025-06-01T12:00:08Z"),
            new Click("", 0, Kind.FLUSH, "2025-06-01T12:00:20Z"),
            new Click("/cart", 700, Kind.VIEW, "2025-06-01T12:00:23Z"));

    private Quickstart() {}

    public static void main(String[] args) throws IOException {
        run(new Screen(System.out));
    }

    static void run(Screen screen) throws IOException {
        Job<Click, WindowResult<String, Long>> bytesPerPage = Job.over(ClickWatermarks.strategy())
                .filter(click -> click.kind() == Kind.VIEW)
                .keyBy(Click::page)
                .window(Windows.tumbling(Duration.ofSeconds(10)))
                .aggregate(Aggregates.sumLong(Click::bytes));

        screen.introduce();
        try (Pipeline<Click> pipeline =
                Pipeline.builder(bytesPerPage).onLate(screen::late).start(screen::fired)) {
            for (Click click : CLICKS) {
                pipeline.push(click);
                screen.pushed(click, pipeline.watermark());
            }
            PipelineStatus waiting = pipeline.status();
            pipeline.finish();
            screen.finished(waiting);
        }
    }
}
